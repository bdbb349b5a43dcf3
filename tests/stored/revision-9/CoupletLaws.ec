(* From a potential to a statement about the whole law of a result: its masses, or a mean. *)
require AllCore List Distr DBool RealSeries StdBigop StdOrder Xreal.
require import CoupletPotentials CoupletCloseness.

theory Laws.
import AllCore List Distr DBool RealSeries StdBigop StdOrder Xreal Potentials Closeness.

abstract theory Of_types.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.
declare op x0 : input_type.
declare op g0 : output_type -> real.

(* A coin of bias g0 turns its mean into a chance. *)
local module Tossed = {
  proc main() : output_type * bool = { var v, b; v <@ P.main(x0); b <$ Biased.dbiased (g0 v); return (v, b); }
}.

(* The chance of one result and of heads, *)
local lemma tossed_point &m w :
  Pr[Tossed.main() @ &m : res = (w, true)] = Pr[P.main(x0) @ &m : res = w] * Biased.clamp (g0 w).
proof.
have sign : 0%r <= Pr[P.main(x0) @ &m : res = w] by rewrite Pr[mu_ge0].
have toss : 0%r <= Biased.clamp (g0 w) by rewrite /Biased.clamp /#.
have both := RealOrder.mulr_ge0 _ _ sign toss.
have same : forall &n, (glob P){n} = (glob P){m} => Pr[P.main(x0) @ &n : res = w] = Pr[P.main(x0) @ &m : res = w].
+ by move=> &n eq; byequiv (: ={glob P, arg} ==> ={res}) => //; proc true.
byphoare (: glob P = (glob P){m} ==> res = (w, true)) => //; proc.
seq 1 : (v = w) Pr[P.main(x0) @ &m : res = w] (Biased.clamp (g0 w)) _ 0%r => //.
+ call (: glob P = (glob P){m} /\ arg = x0 ==> res = w) => //.
  by bypr; move: same sign; clear; smt().
+ by rnd (pred1 true); skip => &hr />; rewrite Biased.dbiased1E.
by hoare; auto => /#.
qed.

(* and of some results and heads. *)
local lemma tossed_list &m (s : output_type list) : uniq s =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x0) @ &m : res = v] * Biased.clamp (g0 v)) s
    = Pr[Tossed.main() @ &m : res.`1 \in s /\ res.`2].
proof.
elim: s => /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
have -> : Pr[Tossed.main() @ &m : (res.`1 = v \/ res.`1 \in s) /\ res.`2]
  = Pr[Tossed.main() @ &m : res = (v, true) \/ (res.`1 \in s /\ res.`2)] by rewrite Pr[mu_eq] /#.
by rewrite Pr[mu_disjoint] 1:/# StdBigop.Bigreal.BRA.big_consT eq (tossed_point &m).
qed.

(* So a potential bounds each finite part of the mean of g0. *)
lemma scaled_bound &m (i : input_type -> bool) (ok : output_type -> bool) (f : output_type -> real) (b c : real) (s : output_type list) :
  0%r <= b => 0%r <= c => uniq s => (forall v, ok v => Biased.clamp (g0 v) <= c * f v) =>
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x0) @ &m : res = v] * Biased.clamp (g0 v)) s <= c * b.
proof.
move=> b0 c0 uq le h i0; rewrite (tossed_list &m) //; have sign := RealOrder.mulr_ge0 _ _ c0 b0.
apply (RealOrder.ler_trans Pr[Tossed.main() @ &m : res.`2]); first by rewrite Pr[mu_sub].
byehoare (: (c * b)%xr ==> (res.`2)%xr) => //; proc.
seq 1 : (c%xr * provided (ok v) (f v)).
+ call /(fun y => c%xr * y) h; skip => &hr; rewrite providedE i0 /=; smt().
wp; skip => &hr; rewrite providedE; case: (ok v{hr}) => // /le ge.
rewrite /= (Ep_mu _ (fun x => x)) Biased.dbiasedE /=; smt().
qed.
end section.

section.
declare module P <: Program.

(* The chances of different results add. *)
local lemma listed_chance &m x (s : output_type list) : uniq s =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x) @ &m : res = v]) s = Pr[P.main(x) @ &m : res \in s].
proof.
elim: s => /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
by rewrite Pr[mu_disjoint] 1:/# StdBigop.Bigreal.BRA.big_consT eq.
qed.

(* So the result has a distribution. *)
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

(* The same bound, in the form that closeness takes. *)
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
end section.
end Of_types.
end Laws.
