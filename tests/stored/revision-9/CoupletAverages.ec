(* Upper bounds on means that exist, for numbers of any sign. *)
require AllCore List Distr RealSeries StdOrder Xreal.
require import CoupletSeries.

theory Averages.
import AllCore List Distr RealSeries StdOrder Xreal.

(* The mean of w under d exists, and is at most r. *)
op at_most ['a] (d : 'a distr) (w : 'a -> real) (r : real) : bool = hasE d w /\ Distr.E d w <= r.

(* Such bounds add, *)
lemma add ['a] (d : 'a distr) v w q r : at_most d v q => at_most d w r => at_most d (fun p => v p + w p) (q + r).
proof.
move=> [hv lv] [hw lw]; split; first by apply: eq_summable (summableD _ _ hv hw) => p /=; ring.
by rewrite expD // RealOrder.ler_add.
qed.

(* and pass through a rising line. *)
lemma line ['a] (a c : real) (d : 'a distr) w r : is_lossless d => 0%r <= a => at_most d w r =>
  at_most d (fun p => a * w p + c) (a * r + c).
proof.
move=> ll ge [has le]; apply (add d (fun p => a * w p) (fun _ => c)); last by rewrite /at_most hasEC expC ll.
by rewrite /at_most hasEZ // expZ RealOrder.ler_wpmul2l.
qed.

(* What is no larger in size has a mean too. *)
lemma dominated ['a] (d : 'a distr) (v w : 'a -> real) : hasE d w => (forall p, p \in d => `|v p| <= `|w p|) => hasE d v.
proof.
move=> has le; apply (summable_le _ _ has) => p /=; case: (p \in d) => [/le small|/supportPn -> //].
by rewrite !RealOrder.normrM RealOrder.ler_wpmul2r 1:RealOrder.normr_ge0.
qed.

(* So a bound holds of anything between 0 and its subject. *)
lemma weaken ['a] (w : 'a -> real) (r : real) (d : 'a distr) v q :
  at_most d w r => (forall p, p \in d => 0%r <= v p <= w p) => r <= q => at_most d v q.
proof.
move=> [has le] each up; have small : hasE d v by apply (dominated d v w has) => p /each /#.
split=> //; apply (RealOrder.ler_trans r) => //; apply (RealOrder.ler_trans _ _ _ _ le).
by apply in_ler_exp => // p /each.
qed.

(* A bound is at least the least value. *)
lemma at_least ['a] (c : real) (d : 'a distr) w r : is_lossless d => at_most d w r => (forall p, p \in d => c <= w p) => c <= r.
proof.
move=> ll [has le] each; have := in_ler_exp d (fun _ => c) w (hasEC d c) has each.
by rewrite expC ll /= => low; exact (RealOrder.ler_trans _ _ _ low le).
qed.

(* The mean of a size, as an extended real. *)
lemma extended ['a] (d : 'a distr) w : hasE d w => Ep d (fun p => `|w p|%xr) = (Distr.E d (fun p => `|w p|))%xr.
proof.
move=> has; rewrite EP_E; first by apply is_real_sM.
+ apply (summable_le _ _ has) => p; rewrite to_real_mdfun /= !RealOrder.normrM RField.mulrC.
  by rewrite RealOrder.ler_wpmul2r 1:RealOrder.normr_ge0 /#.
by rewrite (eq_exp d _ (fun p => `|w p|)) // => p _; rewrite /to_real /= /#.
qed.

(* A bound on what is not negative is one on extended reals, *)
lemma to_extended ['a] (d : 'a distr) w r : at_most d w r => (forall p, p \in d => 0%r <= w p) => Ep d (fun p => (w p)%xr) <= r%xr.
proof.
move=> [has le] sign; rewrite (eq_Ep _ _ (fun p => `|w p|%xr)); first by move=> p /sign /= /RealOrder.ger0_norm ->.
by rewrite extended // (eq_exp d _ w) /= => [p /sign /RealOrder.ger0_norm // | /#].
qed.

(* A mean over two draws exists, if the inner ones are of what is not negative, and have bounds with a mean. *)
lemma exists_by_sign ['a 'b] (d : 'a distr) (c : 'a -> 'b distr) (g : 'a -> real) w : hasE d g =>
  (forall x, x \in d => at_most (c x) w (g x) /\ forall p, p \in c x => 0%r <= w p) => hasE (dlet d c) w.
proof.
move=> has each; rewrite Series.mean_exists Ep_dlet.
suff : Ep d (fun x => Ep (c x) (fun p => `|w p|%xr)) <= Ep d (fun x => `|g x|%xr).
+ by rewrite (extended d g has); case: (Ep _ _).
apply le_Ep => x /each [[inner le] sign] /=; rewrite extended // (eq_exp _ _ w) /= => [p /sign /RealOrder.ger0_norm // | /#].
qed.

(* Where it exists, so does each inner one, *)
lemma inner_exists ['a 'b] (d : 'a distr) (c : 'a -> 'b distr) w x : hasE (dlet d c) w => x \in d => hasE (c x) w.
proof.
move=> has inside; have pos : 0%r < mu1 d x by done.
have := summableZ _ (inv (mu1 d x)) has; move/summable_le; apply => p /=.
rewrite -RField.mulrA !(RealOrder.normrM (w p)) RealOrder.ler_wpmul2l 1:RealOrder.normr_ge0.
rewrite !RealOrder.ger0_norm ?RealOrder.divr_ge0 // RealOrder.ler_pdivl_mulr // RField.mulrC dlet1E.
have := ler_big_sum (fun y => mu1 d y * mu1 (c y) p) [x] _ _ _ => //.
+ by move=> y /=; apply RealOrder.mulr_ge0.
by apply summable_mu1_wght => y /=; rewrite ge0_mu le1_mu.
qed.

(* and it is at most the mean of their bounds. *)
lemma through_draw ['a 'b] (d : 'a distr) (c : 'a -> 'b distr) (g : 'a -> real) w : hasE (dlet d c) w => hasE d g =>
  (forall x, x \in d => Distr.E (c x) w <= g x) => Distr.E (dlet d c) w <= Distr.E d g.
proof.
move=> has outer each; rewrite exp_dlet //; apply in_ler_exp => //.
rewrite Series.mean_exists; have := has; rewrite Series.mean_exists Ep_dlet.
suff : Ep d (fun x => `|Distr.E (c x) w|%xr) <= Ep d (fun x => Ep (c x) (fun p => `|w p|%xr)).
+ by beta; case: (Ep d (fun x => `|Distr.E (c x) w|%xr)) => //; case: (Ep d _).
apply le_Ep => x inside /=; have inner := inner_exists d c w x has inside.
by rewrite extended //=; have := exp_norm _ _ inner; smt().
qed.

(* A factor may be written in another way. *)
lemma with_share (u v w b : real) : w = u => v * u <= b => v * w <= b.
proof. by move=> ->. qed.

(* What is at most c / k for each k is not positive. *)
lemma vanishing (a c : real) : (forall (k : int), 1 <= k => a * k%r <= c) => a <= 0%r.
proof.
move=> small; case: (a <= 0%r) => // /RealOrder.ltrNge pos.
have : c / a < (max 1 (floor (c / a) + 1))%r by have := floor_gt (c / a); smt().
by rewrite RealOrder.ltr_pdivr_mulr //; have := small (max 1 (floor (c / a) + 1)) _; smt().
qed.
end Averages.
