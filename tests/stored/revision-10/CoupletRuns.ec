(* The laws of means over one run. A run gives the chance of each event on its output, from each input. *)
require AllCore List Distr RealSeries StdBigop StdOrder.
require import CoupletSums CoupletMeans.

theory Runs.
import AllCore List Distr RealSeries StdBigop.

(* Its chances are those of distributions, which may lack some mass. *)
op [opaque smt_opaque] is_run ['a 'b] (r : 'a -> ('b -> bool) -> real) : bool = forall x, exists d, forall e, r x e = mu d e.

(* A mean is a series over the chances of the outputs, *)
op [smt_opaque] mean ['a 'b] (r : 'a -> ('b -> bool) -> real) (x : 'a) (f : 'b -> real) : real =
  RealSeries.sum (fun v => f v * r x (fun w => w = v)).

(* and exists if that converges absolutely. *)
op [smt_opaque] has_mean ['a 'b] (r : 'a -> ('b -> bool) -> real) (x : 'a) (f : 'b -> real) : bool =
  summable (fun v => f v * r x (fun w => w = v)).

(* The definition. *)
lemma by_laws ['a 'b] (r : 'a -> ('b -> bool) -> real) : (forall x, exists d, forall e, r x e = mu d e) => is_run r.
proof. by rewrite /is_run. qed.

(* So these are EasyCrypt's own means. *)
lemma law_of ['a 'b] (r : 'a -> ('b -> bool) -> real) x : is_run r =>
  exists d, r x = mu d /\ mean r x = Distr.E d /\ has_mean r x = hasE d.
proof.
rewrite /is_run => /(_ x) [d all]; have same : r x = mu d by apply fun_ext.
by exists d; split=> //; split; apply fun_ext => f; [rewrite /mean same | rewrite /has_mean same].
qed.

(* Nothing has the mean 0. *)
lemma mean_zero ['a 'b] (r : 'a -> ('b -> bool) -> real) x : is_run r =>
  has_mean r x (fun _ => 0%r) /\ mean r x (fun _ => 0%r) = 0%r /\ r x (fun _ => false) = 0%r.
proof. by move=> /(law_of r x) [d [-> [-> ->]]]; rewrite hasEC expC mu0. qed.

(* A chance is the mean of 1 or 0. *)
lemma mean_chance ['a 'b] (r : 'a -> ('b -> bool) -> real) x (e : 'b -> bool) : is_run r =>
  has_mean r x (fun v => if e v then 1%r else 0%r) /\ mean r x (fun v => if e v then 1%r else 0%r) = r x e /\ 0%r <= r x e <= 1%r.
proof.
move=> /(law_of r x) [d [-> [-> ->]]]; split; first exact (hasE_cond _ _ e (hasEC d 1%r)).
by split; [exact (expC_cond d 1%r e) | rewrite ge0_mu le1_mu].
qed.

(* Means are linear, *)
lemma mean_linear ['a 'b] (r : 'a -> ('b -> bool) -> real) x (a : real) (f g : 'b -> real) :
  is_run r /\ has_mean r x f /\ has_mean r x g =>
  has_mean r x (fun v => a * f v + g v) /\ mean r x (fun v => a * f v + g v) = a * mean r x f + mean r x g.
proof.
move=> [/(law_of r x) [d [_ [-> ->]]] [hf hg]]; have /= scaled := hasEZ d f a hf.
split; first by apply: eq_summable (summableD _ _ scaled hg) => v /=; ring.
by rewrite (expD _ _ _ scaled hg) expZ.
qed.

(* also over a range. *)
lemma mean_sum ['a 'b] (r : 'a -> ('b -> bool) -> real) x (lo hi : int) (f : int * 'b -> real) :
  (forall j, lo <= j <= hi => has_mean r x (fun v => f (j, v))) => is_run r =>
  has_mean r x (fun v => Sums.real_sum lo hi (fun j => f (j, v))) /\
  mean r x (fun v => Sums.real_sum lo hi (fun j => f (j, v))) = Sums.real_sum lo hi (fun j => mean r x (fun v => f (j, v))).
proof.
move=> each run; have : forall j, j \in range lo (hi + 1) => has_mean r x (fun v => f (j, v)) by move=> j /mem_range h; apply each => /#.
rewrite /Sums.real_sum; elim: (range lo (hi + 1)) => [_ | j s ih all]; first by have [? [? _]] := mean_zero r x run.
have [has eq] := ih _; first by move=> i inside; apply all; right.
rewrite Bigreal.BRA.big_consT -eq.
have here := all j _ => //.
by apply (mean_linear r x 1%r (fun v => f (j, v)) (fun v => Bigreal.BRA.big predT (fun j => f (j, v)) s)); rewrite run has here.
qed.

(* They keep an order that fails only on an event with no chance. *)
lemma mean_order ['a 'b] (r : 'a -> ('b -> bool) -> real) x (n : 'b -> bool) (f g : 'b -> real) :
  (forall v, n v \/ f v <= g v) => is_run r /\ r x n = 0%r /\ has_mean r x f /\ has_mean r x g => mean r x f <= mean r x g.
proof.
move=> le [/(law_of r x) [d [-> [-> ->]]] [never [hf hg]]]; apply ler_sum => // v /=.
case: (v \in d) => [inside|/supportPn -> //]; have := eq0_mu d n never v inside.
by move=> no; apply StdOrder.RealOrder.ler_wpmul2r; [exact ge0_mu | have := le v; rewrite no].
qed.

(* What is no larger than something with a mean has one. *)
lemma mean_dominated ['a 'b] (r : 'a -> ('b -> bool) -> real) x (n : 'b -> bool) (f g : 'b -> real) :
  (forall v, n v \/ `|f v| <= `|g v|) => is_run r /\ r x n = 0%r /\ has_mean r x g => has_mean r x f.
proof.
move=> le [/(law_of r x) [d [-> [_ ->]]] [never hg]]; apply (summable_le _ _ hg) => v /=.
case: (v \in d) => [inside|/supportPn -> //]; have := eq0_mu d n never v inside; rewrite !StdOrder.RealOrder.normrM => no.
by apply StdOrder.RealOrder.ler_wpmul2r; [exact StdOrder.RealOrder.normr_ge0 | have := le v; rewrite no].
qed.

(* A mean over finitely many values exists. *)
lemma finite_exists ['a] (d : 'a distr) (p f : 'a -> real) r :
  (forall v, p v = mu1 d v) => Means.has_mean d f r => summable (fun v => f v * p v).
proof. by move=> /fun_ext ->; rewrite /Means.has_mean => -[/hasE_finite /(_ f)]. qed.

abstract theory Of_types.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.

(* The chances of different results add. *)
local lemma listed_chance &m x (s : output_type list) : uniq s =>
  Bigreal.BRA.big predT (fun v => Pr[P.main(x) @ &m : res = v]) s = Pr[P.main(x) @ &m : res \in s].
proof.
elim: s => /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
by rewrite Pr[mu_disjoint] 1:/# Bigreal.BRA.big_consT eq.
qed.

(* So the result of a program has a distribution. *)
lemma has_law &m x : exists (d : output_type distr), forall e, Pr[P.main(x) @ &m : e res] = mu d e.
proof.
have ok : isdistr (fun v => Pr[P.main(x) @ &m : res = v]).
+ by split=> [v|s uq] /=; [rewrite Pr[mu_ge0] | rewrite (listed_chance &m) // Pr[mu_le1]].
exists (mk (fun v => Pr[P.main(x) @ &m : res = v])) => e.
rewrite muE Pr[muE]; apply eq_sum => v /=; rewrite muK //=.
case: (e v) => ev; first by rewrite Pr[mu_eq] /#.
have <- : Pr[P.main(x) @ &m : false] = 0%r by rewrite Pr[mu_false].
by rewrite Pr[mu_eq] /#.
qed.
end section.
end Of_types.
end Runs.
