(* The Sample rule for any coupling that exists; and those that a map gives, or one quantile of two ranges. *)
require AllCore List Distr DInterval IntDiv RealSeries StdBigop StdOrder.
require import CoupletSums.

theory Pairing.
import AllCore List Distr DInterval IntDiv RealSeries StdBigop StdOrder.

(* d and e have a coupling within r. *)
op [opaque] coupled ['a 'b] (d : 'a distr) (e : 'b distr) (r : 'a -> 'b -> bool) : bool =
  exists (j : ('a * 'b) distr), d = dmap j fst /\ e = dmap j snd /\ forall p, p \in j => r p.`1 p.`2.

abstract theory Of_types.
type a, b.

module Draw = {
  proc lhs(d : a distr) : a = { var x; var p : a * b; x <$ d; return x; }
  proc rhs(d : b distr) : b = { var y; var p : a * b; y <$ d; return y; }
}.

(* Then two draws can be related by r. *)
equiv by_relation (r : a -> b -> bool) : Draw.lhs ~ Draw.rhs : coupled d{1} d{2} r ==> r res{1} res{2}.
proof.
proc; conseq (: exists j, d{1} = dmap j fst /\ d{2} = dmap j snd /\ forall (p : a * b), p \in j => r p.`1 p.`2 ==> _).
+ by rewrite /coupled.
elim* => j; transitivity*{1} { p <$ j; x <- p.`1; }.
+ conseq (: d{1} = dmap j fst ==> ={x}) => //.
  by rndsem*{2} 0; rnd; skip => |>.
transitivity*{2} { p <$ j; y <- p.`2; }.
+ by wp; rnd; skip => |> all p /all.
by rndsem*{1} 0; rnd; skip => |>.
qed.
end Of_types.

(* If f gives no value more often than e does, it gives each just as often. *)
lemma image_is ['a 'b] (f : 'a -> 'b) d e : is_lossless d => (forall v, v \in d => f v \in e) =>
  (forall w, w \in e => mu d (fun v => f v = w) <= mu1 e w) => dmap d f = e.
proof.
move=> ll into le; have all : forall w, mu1 (dmap d f) w <= mu1 e w.
+ by move=> w; rewrite dmap1E; case: (w \in e) => [/le //|out]; rewrite mu0_false 1:/# ge0_mu.
apply eq_distr => w; have : mu (dmap d f) (predC (pred1 w)) <= mu e (predC (pred1 w)).
+ rewrite (muE (dmap d f)) (muE e); apply RealSeries.ler_sum; ~1: exact summable_mu1_cond.
  by move=> x /=; have := all x; clear; smt().
by rewrite !mu_not (dmap_ll d f ll); have := all w; have := le1_mu e predT; clear; smt().
qed.

(* Two images of one distribution are coupled. *)
lemma coupled_images ['a 'b 'c] (u : 'c distr) (f : 'c -> 'a) (g : 'c -> 'b) d e r :
  dmap u f = d => dmap u g = e => (forall x, x \in u => r (f x) (g x)) => coupled d e r.
proof.
move=> <- <- all; rewrite /coupled; exists (dmap u (fun x => (f x, g x))); rewrite !dmap_comp.
by do 2!split=> //; move=> p /supp_dmap [x [/all h ->]].
qed.

(* So are a distribution and its image, *)
lemma coupled_forwards ['a 'b] (f : 'a -> 'b) d e r : is_lossless d => (forall v, v \in d => f v \in e /\ r v (f v)) =>
  (forall w, w \in e => mu d (fun v => f v = w) <= mu1 e w) => coupled d e r.
proof. by move=> ll all le; apply (coupled_images d (fun x => x) f); [exact dmap_id | apply image_is => // v /all | move=> v /all]. qed.

(* and an image and its distribution. *)
lemma coupled_backwards ['a 'b] (f : 'a -> 'b) d e r : is_lossless d => (forall v, v \in d => f v \in e /\ r (f v) v) =>
  (forall w, w \in e => mu d (fun v => f v = w) <= mu1 e w) => coupled e d r.
proof. by move=> ll all le; apply (coupled_images d f (fun x => x)); [apply image_is => // v /all | exact dmap_id | move=> v /all]. qed.

(* A smaller event has no larger chance. *)
lemma chance_within ['a] (g : 'a -> bool) (c : real) d e r : (forall v, e v => g v) => mu d g = c => c <= r => mu d e <= r.
proof. by move=> sub <-; apply/RealOrder.ler_trans/mu_sub. qed.

(* A chance under a range is a count. *)
lemma range_chance (a b : int) (e : int -> bool) : a <= b => mu [a..b] e = (Sums.count a b e)%r / (b - a + 1)%r.
proof.
move=> ab; rewrite dinterE (: max 0 (b - a + 1) = b - a + 1) 1:/#; do 2!congr.
rewrite /Sums.count /Sums.int_sum size_filter; elim: (range a (b + 1)) => // j s ih.
by rewrite StdBigop.Bigint.BIA.big_consT -ih /= /b2i.
qed.

(* A share of a larger range fits in one value of a smaller. *)
lemma range_share (a b w c s : int) : 0 < s => a <= w <= b => c * (b - a + 1) <= s => c%r / s%r <= mu1 [a..b] w.
proof.
move=> s0 i le; rewrite dinter1E i ifT // RealOrder.ler_pdivr_mulr 1:/# RField.mulrAC RealOrder.ler_pdivl_mulr 1:/#.
by rewrite -fromintM /= le_fromint.
qed.

(* A digit of a uniform number is uniform. *)
lemma range_digit (a b n : int) : a <= b => 0 < n => dmap [0..(b - a + 1) * n - 1] (fun u => a + u %/ n) = [a..b].
proof.
move=> ab n0; have s0 : 0 < (b - a + 1) * n by apply IntOrder.mulr_gt0 => /#.
apply image_is; first by apply dinter_ll => /#.
+ move=> u; rewrite !supp_dinter => i /=.
  by have := divz_ge0 u n n0; have := ltz_divLR u (b - a + 1) n n0; move: i; clear; smt().
move=> w /supp_dinter i; apply (RealOrder.ler_trans (mu [0..(b - a + 1) * n - 1] (mem (range ((w - a) * n) ((w - a) * n + n))))).
+ apply mu_sub => u /= <-; rewrite mem_range (: a + u %/ n - a = u %/ n) 1:/#.
  by have := edivzP u n; move: n0; clear; smt().
apply (RealOrder.ler_trans _ _ _ (mu_mem_le_mu1 _ _ (1%r / ((b - a + 1) * n)%r) _)).
+ by move=> u; rewrite dinter1E /=; move: ((b - a + 1) * n) s0; clear; smt().
rewrite size_range dinter1E i ifT // (: max 0 ((w - a) * n + n - (w - a) * n) = n) 1:/# fromintM.
by apply RealOrder.lerr_eq; field => /#.
qed.

(* Its digits in two bases keep their order. *)
lemma digits_in_order (u m n : int) : 0 < m <= n => 0 <= u < m * n => u %/ n <= u %/ m /\ u %/ m - u %/ n <= n - m.
proof.
move=> mn i; have m0 : 0 < m by smt(). have n0 : 0 < n by smt().
have j0 := divz_ge0 u n n0; have jm := ltz_divLR u m n n0; have low := lez_floor u n; have high := ltz_ceil u n n0.
rewrite (lez_divRL _ _ _ m0) (: u %/ m - u %/ n <= n - m <=> u %/ m < u %/ n + 1 + (n - m)) 1:/# (ltz_divLR _ _ _ m0).
move: (u %/ n) j0 jm low high => j j0 jm low high; have := IntOrder.ler_wpmul2l j _ m n _; ~-1: smt().
by have := IntOrder.ler_wpmul2l (n - m) _ (j + 1) m _; smt().
qed.

(* The sample of the longer range is at least as far from each of its ends. *)
lemma coupled_in_order (a b c d : int) r : a <= b => c <= d =>
  (forall v w, a <= v <= b => c <= w <= d => (b - a <= d - c => v - a <= w - c /\ b - v <= d - w) =>
    (d - c <= b - a => w - c <= v - a /\ d - w <= b - v) => r v w) => coupled [a..b] [c..d] r.
proof.
move=> ab cd all; pose m := b - a + 1; pose n := d - c + 1.
have l := range_digit a b n ab _; first smt(). have := range_digit c d m cd _; first smt().
rewrite -/n (mulzC n) => rr; apply (coupled_images _ _ _ _ _ _ l rr) => u i /=.
have : a + u %/ n \in [a..b] by rewrite -l supp_dmap; exists u.
have : c + u %/ m \in [c..d] by rewrite -rr supp_dmap; exists u.
move: i; rewrite !supp_dinter -/m => i w v; apply (all _ _ v w).
+ by have := digits_in_order u m n; move: (m * n) (u %/ n) (u %/ m) i ab; clear; smt().
by have := digits_in_order u n m; rewrite (mulzC n); move: (m * n) (u %/ n) (u %/ m) i cd; clear; smt().
qed.
end Pairing.
