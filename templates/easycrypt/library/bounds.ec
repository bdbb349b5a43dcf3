(* From a potential to a statement about chances or means. *)
abstract theory Bounds.
import Xreal.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.
declare op x0 : input_type.

local module Started = { proc main() : output_type = { var v; v <@ P.main(x0); return v; } }.

(* `byehoare` reads a negative bound as 0, so the sign is asked for. *)
lemma chance_bound &m (i : input_type -> bool) (e ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 => 0%r <= b =>
  (forall v, e v => 1%r <= f v) => Pr[P.main(x0) @ &m : e res] <= b.
proof.
move=> h i0 ge le; have -> : Pr[P.main(x0) @ &m : e res] = Pr[Started.main() @ &m : e res].
+ by byequiv => //; proc*; inline Started.main; wp; call (: true).
byehoare (: b%xr ==> (e res)%xr) => //; proc.
seq 1 : (provided (ok v) (f v)); first by call h; skip => &hr; rewrite providedE i0.
by skip => &hr; rewrite providedE; case: (ok v{hr}) => //= /#.
qed.
<%#distances%>

lemma distance_bound &m (i : input_type -> bool) (l r ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 => 0%r <= b =>
  (forall v, l v <> r v => 1%r <= f v) => `|Pr[P.main(x0) @ &m : l res] - Pr[P.main(x0) @ &m : r res]| <= b.
proof.
move=> h i0 ge le; suff : forall (p q : output_type -> bool), (forall v, p v <> q v => 1%r <= f v) =>
  Pr[P.main(x0) @ &m : p res] <= Pr[P.main(x0) @ &m : q res] + b by move=> ^ /(_ l r) + /(_ r l); smt().
move=> p q pq; rewrite Pr[mu_split (q res)]; apply RealOrder.ler_add; first by rewrite Pr[mu_sub].
by apply (chance_bound &m i (fun v => p v /\ !q v) ok f b) => // /#.
qed.
<%/distances%>
<%#exact%>

lemma exact_law &m (d : input_type -> output_type distr) :
  (forall e b, ehoare [P.main : provided (mu (d arg) e = b) b ==> provided true (if e res then 1%r else 0%r)]) =>
  Pr[P.main(x0) @ &m : true] = 1%r => forall e, Pr[P.main(x0) @ &m : e res] = mu (d x0) e.
proof.
move=> h ll e; have le : forall e, Pr[P.main(x0) @ &m : e res] <= mu (d x0) e.
+ move=> p; pose b := mu (d x0) p.
  by apply (chance_bound &m (fun x => mu (d x) p = b) p (fun _ => true) (fun v => if p v then 1%r else 0%r) b (h p b)) => // /#.
by have := le (predC e); rewrite mu_not /predC Pr[mu_not] ll; smt(le1_mu).
qed.
<%/exact%>
<%#tosses%>

declare op g0 : output_type -> real.

(* A coin of bias g0 turns its mean into a chance. *)
local module Tossed = {
  proc main() : output_type * bool = { var v, b; v <@ P.main(x0); b <$ Biased.dbiased (g0 v); return (v, b); }
}.

local lemma tossed_point &m w :
  Pr[Tossed.main() @ &m : res = (w, true)] = Pr[P.main(x0) @ &m : res = w] * Biased.clamp (g0 w).
proof.
byphoare (: glob P = (glob P){m} ==> res = (w, true)) => //; proc.
seq 1 : (v = w) Pr[P.main(x0) @ &m : res = w] (Biased.clamp (g0 w)) _ 0%r => //.
+ call (: glob P = (glob P){m} /\ arg = x0 ==> res = w) => //.
  by bypr => &n [eq ->]; byequiv (: ={glob P, arg} ==> ={res}) => //; proc true.
+ by rnd (pred1 true); skip => &hr />; rewrite Biased.dbiased1E.
by hoare; auto => /#.
qed.

local lemma tossed_list &m (s : output_type list) : uniq s =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x0) @ &m : res = v] * Biased.clamp (g0 v)) s
    = Pr[Tossed.main() @ &m : res.`1 \in s /\ res.`2].
proof.
elim: s => /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
have -> : Pr[Tossed.main() @ &m : (res.`1 = v \/ res.`1 \in s) /\ res.`2]
  = Pr[Tossed.main() @ &m : res = (v, true) \/ (res.`1 \in s /\ res.`2)] by rewrite Pr[mu_eq] /#.
by rewrite Pr[mu_disjoint] 1:/# StdBigop.Bigreal.BRA.big_consT eq (tossed_point &m).
qed.

lemma scaled_bound &m (i : input_type -> bool) (ok : output_type -> bool) (f : output_type -> real) (b c : real) (s : output_type list) :
  0%r <= b => 0%r <= c => uniq s => (forall v, ok v => Biased.clamp (g0 v) <= c * f v) =>
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x0) @ &m : res = v] * Biased.clamp (g0 v)) s <= c * b.
proof.
move=> b0 c0 uq le h i0; rewrite (tossed_list &m) //.
apply (RealOrder.ler_trans Pr[Tossed.main() @ &m : res.`2]); first by rewrite Pr[mu_sub].
byehoare (: (c * b)%xr ==> (res.`2)%xr) => //; proc.
seq 1 : (c%xr * provided (ok v) (f v)).
+ call /(fun y => c%xr * y) h; skip => &hr; rewrite providedE i0 /=; smt().
wp; skip => &hr; rewrite providedE; case: (ok v{hr}) => // /le ge.
rewrite /= (Ep_mu _ (fun x => x)) Biased.dbiasedE /=; smt().
qed.
<%/tosses%>
end section.
<%#whole_laws%>
section.
declare module P <: Program.

local lemma listed_chance &m x (s : output_type list) : uniq s =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x) @ &m : res = v]) s = Pr[P.main(x) @ &m : res \in s].
proof.
elim: s => /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
by rewrite Pr[mu_disjoint] 1:/# StdBigop.Bigreal.BRA.big_consT eq.
qed.

local lemma some_law &m x : exists (d : output_type distr), forall e, Pr[P.main(x) @ &m : e res] = mu d e.
proof.
have ok : isdistr (fun v => Pr[P.main(x) @ &m : res = v]).
+ by split=> [v|s uq] /=; [rewrite Pr[mu_ge0] | rewrite (listed_chance &m) // Pr[mu_le1]].
exists (mk (fun v => Pr[P.main(x) @ &m : res = v])) => e.
rewrite muE Pr[muE]; apply eq_sum => v /=; rewrite muK //=.
case: (e v) => ev; first by rewrite Pr[mu_eq] /#.
have <- : Pr[P.main(x) @ &m : false] = 0%r by rewrite Pr[mu_false].
by rewrite Pr[mu_eq] /#.
qed.

<%#laws%>
(* If the program ends, and no value is more likely than it should be, then none is less likely. *)
lemma same_law ['a] &m x (f : output_type -> 'a) (d : 'a distr) : Pr[P.main(x) @ &m : true] = 1%r =>
  (forall v, Pr[P.main(x) @ &m : f res = v] <= mu1 d v) => forall v, Pr[P.main(x) @ &m : f res = v] = mu1 d v.
proof.
have [c pr] := some_law &m x; move=> ll le v; have eq : forall w, Pr[P.main(x) @ &m : f res = w] = mu1 (dmap c f) w.
+ by move=> w; rewrite dmap1E -pr.
have others : mu (dmap c f) (predC (pred1 v)) <= mu d (predC (pred1 v)).
+ rewrite !(muE _ (predC _)); apply ler_sum_pos; last exact/summable_cond/summable_mu1.
  by move=> w /=; have := le w; rewrite eq; smt(ge0_mu).
by move: others (le v); rewrite eq !mu_not weight_dmap -(pr predT) /predT ll; smt(le1_mu).
qed.
<%/laws%>
<%#means%>
(* A series that diverges sums to 0, so the bound comes with the mean's existence. *)
lemma mean_bound &m x (i : input_type -> bool) (ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x => 0%r <= b => (forall v, ok v => 0%r <= f v) =>
  exists d, (forall e, Pr[P.main(x) @ &m : e res] = mu d e) /\ hasE d f /\ Distr.E d f <= b.
proof.
move=> h i0 ge f0; have [d pr] := some_law &m x; exists d; split=> //.
have le : forall s, uniq s => StdBigop.Bigreal.BRA.big predT (fun v => `|f v * mu1 d v|) s <= b.
+ move=> s uq; have [n [n0 n1]] : exists n, 0%r < n /\ forall v, v \in s => `|f v| <= n.
  + by clear; elim: s => [|v t [n h]]; [exists 1%r | exists (n + `|f v|); smt()].
  have c0 : 0%r < inv n by apply RealOrder.invr_gt0.
  have c1 : forall v, v \in s => 0%r <= inv n * `|f v| <= 1%r.
  + by move=> v /n1; rewrite RealOrder.ler_pdivr_mull // RealOrder.pmulr_rge0 // RealOrder.normr_ge0.
  move: (inv n) c0 c1 => c c0 c1; rewrite -(RealOrder.ler_pmul2l _ c0) StdBigop.Bigreal.BRA.mulr_sumr /=.
  have := scaled_bound P x (fun v => c * `|f v|) &m i ok f b c s ge (RealOrder.ltrW _ _ c0) uq _ h i0.
  + move=> v /f0 f1 /=; rewrite RealOrder.ger0_norm //.
    by have := RealOrder.mulr_ge0 _ _ (RealOrder.ltrW _ _ c0) f1; move: (c * f v) => y; clear; smt().
  apply RealOrder.ler_trans; apply StdBigop.Bigreal.ler_sum_seq => v /c1 le _ /=.
  rewrite (pr (pred1 v)) (Biased.clamp_id _ le) RealOrder.normrM (RealOrder.ger0_norm (mu1 d v)) //.
  by apply RealOrder.lerr_eq; ring.
have sm : hasE d f by exists b.
split=> //; apply (lerfin_sum _ _ sm) => s /le; apply RealOrder.ler_trans.
by apply StdBigop.Bigreal.ler_sum => v _ /=; apply RealOrder.ler_norm.
qed.
<%/means%>
<%#paths%>
lemma scaled_means &m x (i : input_type -> bool) (ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x => 0%r <= b =>
  exists d, (forall e, Pr[P.main(x) @ &m : e res] = mu d e) /\ scales d ok f b.
proof.
move=> h i0 ge; have [d pr] := some_law &m x; exists d; rewrite /scales ge; split=> //= g c c0 g1 le.
apply (lerfin_sum _ _ (fraction_mean d g g1)) => s uq.
have := scaled_bound P x g &m i ok f b c s ge c0 uq _ h i0; first by move=> v /le; rewrite Biased.clamp_id 1:g1.
apply RealOrder.ler_trans; apply StdBigop.Bigreal.ler_sum => v _ /=.
by rewrite (pr (pred1 v)) Biased.clamp_id 1:g1 RField.mulrC.
qed.
<%/paths%>
end section.
<%/whole_laws%>
end Bounds.

lemma chance_via (p q b : real) : p = q => q <= b => p <= b.
proof. by move=> ->. qed.
<%#distances%>

lemma distance_via (p q r s b : real) : p = q => r = s => `|q - s| <= b => `|p - r| <= b.
proof. by move=> -> ->. qed.
<%/distances%>
<%#means%>

(* A mean, as the series over the chances p of the results. *)
lemma series_bound ['a] (d : 'a distr) (p f : 'a -> real) b : (forall v, p v = mu1 d v) =>
  hasE d f /\ Distr.E d f <= b => summable (fun v => f v * p v) /\ RealSeries.sum (fun v => f v * p v) <= b.
proof. by move=> /fun_ext ->. qed.

lemma series_gap ['a 'b] (d : ('a * 'b) distr) (p f : 'a -> real) (q g : 'b -> real) (h : 'a * 'b -> real) b :
  (forall v, p v = mu d (fun (z : 'a * 'b) => z.`1 = v)) => (forall v, q v = mu d (fun (z : 'a * 'b) => z.`2 = v)) =>
  (forall z, h z = `|f z.`1 - g z.`2|) => hasE d h /\ Distr.E d h <= b =>
     (summable (fun v => f v * p v) <=> summable (fun v => g v * q v))
  /\ (summable (fun v => f v * p v) => `|RealSeries.sum (fun v => f v * p v) - RealSeries.sum (fun v => g v * q v)| <= b).
proof.
move=> ep eq eh [sh le].
have -> : p = mu1 (dmap d fst) by apply fun_ext => v; rewrite ep dmap1E.
have -> : q = mu1 (dmap d snd) by apply fun_ext => v; rewrite eq dmap1E.
have sd : forall (u w : 'a * 'b -> real), (forall z, `|u z - w z| = h z) => hasE d u =>
  hasE d w /\ Distr.E d w - Distr.E d u <= b.
+ move=> u w e su; have sg : hasE d (fun z => w z - u z) by apply (hasE_le _ _ h sh) => z /=; rewrite -e; clear; smt().
  have sw : hasE d w by apply: eq_summable (summableD _ _ sg su) => z /=; ring.
  by rewrite sw -expB //=; apply (RealOrder.ler_trans _ _ _ _ le); apply ler_exp => // z /=; rewrite -e; clear; smt().
have lr := sd (f \o fst) (g \o snd) _; 2: have rl := sd (g \o snd) (f \o fst) _; 1,2: by move=> z; rewrite eh /(\o); clear; smt().
have [ml lm] := mean_exists_map d fst f; have [mr rm] := mean_exists_map d snd g.
split; first by split=> [/ml /lr [/rm] | /mr /rl [/lm]].
move=> sf; have [sg up] := lr (ml sf); have [_ dn] := rl sg.
suff : `|Distr.E (dmap d fst) f - Distr.E (dmap d snd) g| <= b by done.
by rewrite (exp_dmap d fst f sf) (exp_dmap d snd g (rm sg)) RealOrder.ler_norml; move: up dn; clear; smt().
qed.
<%/means%>
<%#exact%>

lemma mean_point ['a] (v : 'a) f : has_mean (dunit v) f (f v).
proof. by rewrite /has_mean finite_dunit exp_dunit. qed.

lemma mean_if ['a] (b : bool) (c d : 'a distr) f r s :
  (b => has_mean c f r) => (!b => has_mean d f s) => has_mean (if b then c else d) f (if b then r else s).
proof. by case: b. qed.

lemma mean_draw ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) f r :
  has_mean d g r => (forall x, x \in d => has_mean (c x) f (g x)) => has_mean (dlet d c) f r.
proof.
rewrite /has_mean => -[fd <-] h; have fc : Finite.is_finite (support (dlet d c)) by apply finite_dlet => // x /h.
by rewrite fc exp_dlet 1:hasE_finite //=; apply eq_exp => x /h.
qed.

lemma exact_chance ['a] (d : 'a distr) e r : has_mean d (fun v => if e v then 1%r else 0%r) r => mu d e = r.
proof. by rewrite /has_mean expC_cond. qed.

lemma exact_series ['a] (d : 'a distr) (p f : 'a -> real) r :
  (forall v, p v = mu1 d v) => has_mean d f r => RealSeries.sum (fun v => f v * p v) = r.
proof. by move=> /fun_ext ->; rewrite /has_mean. qed.
<%/exact%>
