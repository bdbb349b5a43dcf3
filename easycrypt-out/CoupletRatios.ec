(* A bound on the ratio of two chances at each output gives one for each set of outputs. *)
require AllCore List Distr RealSeries RealExp StdBigop StdOrder.
require import CoupletAnalysis.

theory Ratios.
import AllCore List Distr RealSeries StdBigop StdOrder RealOrder.

(* The weight that `private` allows. *)
lemma weight_sign (eps : real) : 0%r <= Analysis.exp eps.
proof. exact/ltrW/RealExp.exp_gt0. qed.

(* Masses that are within a ratio add up to chances that are. *)
lemma scaled ['a] (d1 d2 : 'a distr) (event : 'a -> bool) (w : real) :
  (forall v, event v => mu1 d1 v <= w * mu1 d2 v) => mu d1 event <= w * mu d2 event.
proof.
move=> each; rewrite (muE d1) (muE d2) -sumZ; apply ler_sum.
+ by move=> v /=; case: (event v) => [/each|].
+ exact summable_mu1_cond.
by apply/summableZ/summable_mu1_cond.
qed.

(* The same for two images, where the samples in `bad` are left out. *)
lemma scaled_unless ['a 'b 'c] (d1 : 'a distr) (d2 : 'b distr) (e : 'a -> 'c) (f : 'b -> 'c) bad (w : real) event :
  (forall v, mu d1 (fun x => e x = v /\ !bad x) <= w * mu d2 (fun y => f y = v)) =>
  mu d1 (fun x => event (e x)) <= w * mu d2 (fun y => event (f y)) + mu d1 bad.
proof.
move=> each; rewrite (mu_split d1 _ (predC bad)); apply ler_add; last by apply mu_sub => x @/predI @/predC /= [].
have := scaled (dmap (drestrict d1 (predC bad)) e) (dmap d2 f) event w _.
+ move=> v _; rewrite !dmap1E drestrictE; apply: ler_trans (each v).
  by apply mu_sub => x @/predI @/predC @/(\o) @/pred1 /#.
by rewrite !dmapE drestrictE; apply ler_trans; apply mu_sub => x @/predI @/(\o) /#.
qed.

(* By how much p exceeds w times q, at these values. *)
op excess ['a] (p q : 'a -> real) (w : real) (s : 'a list) : real =
  with s = [] => 0%r
  with s = u :: t => maxr 0%r (p u - w * q u) + excess p q w t.

(* That covers the values at which the ratio is exceeded. *)
lemma scaled_but ['a] (d1 d2 : 'a distr) (w : real) s : forall (event : 'a -> bool),
  (forall v, event v => !(v \in s) => mu1 d1 v <= w * mu1 d2 v) =>
  mu d1 event <= w * mu d2 event + excess (mu1 d1) (mu1 d2) w s.
proof.
elim: s => /= [|u t ih] event each; first exact scaled.
have := ih (predI event (predC (pred1 u))) _; first by move=> v [inside other] out; apply each => //; apply/negb_or.
have at : forall (d : 'a distr), mu d (predI event (pred1 u)) = if event u then mu1 d u else 0%r.
+ by move=> d; case: (event u) => inside; [apply mu_eq => v | apply mu0_false => v _]; rewrite /predI /pred1; move: inside; clear; smt().
rewrite (mu_split d1 event (pred1 u)) (mu_split d2 event (pred1 u)) !at RField.mulrDr.
by case: (event u) => _ /=; move: (mu d1 (predI _ _)) (w * mu d2 (predI _ _)) (excess _ _ _ _); clear; smt().
qed.

abstract theory Law.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

(* The result of a program has a distribution. *)
lemma has_law (P <: Program) &m x : exists (d : output_type distr), forall e, Pr[P.main(x) @ &m : e res] = mu d e.
proof.
pose at v := Pr[P.main(x) @ &m : res = v].
have listed : forall s, uniq s => Bigreal.BRA.big predT at s = Pr[P.main(x) @ &m : res \in s].
+ elim=> /= [|v s ih [fresh /ih rest]]; first by rewrite Pr[mu_false].
  by rewrite Bigreal.BRA.big_consT rest Pr[mu_disjoint] 1:/#.
have proper : isdistr at.
+ by split=> [v @/at|s /listed ->]; [rewrite Pr[mu_ge0] | rewrite Pr[mu_le1]].
exists (mk at) => e; rewrite muE Pr[muE]; apply eq_sum => v /=; rewrite muK // /at.
case: (e v) => inside; first by rewrite Pr[mu_eq] /#.
by byphoare => //; hoare; conseq (: _ ==> true) => // /#.
qed.
end Law.

abstract theory Of_types.
type left_input, left_output, right_input, right_output, value_type.
clone Law as First with type input_type <- left_input, type output_type <- left_output.
clone Law as Second with type input_type <- right_input, type output_type <- right_output.

section.
declare module L <: First.Program.
declare module R <: Second.Program.

(* For two programs, with a bound on the chance of the runs that are left out; *)
lemma summed_unless &m x1 x2 (e : left_output -> value_type) f (w : real) event bad (rare slack : real) :
  (forall v, Pr[L.main(x1) @ &m : e res = v /\ !bad res] <= w * Pr[R.main(x2) @ &m : f res = v]) =>
  Pr[L.main(x1) @ &m : bad res] <= rare => rare <= slack =>
  Pr[L.main(x1) @ &m : event (e res)] <= w * Pr[R.main(x2) @ &m : event (f res)] + slack.
proof.
have [d1 law1] := First.has_law L &m x1; have [d2 law2] := Second.has_law R &m x2.
rewrite (law1 bad) (law1 (fun x => event (e x))) (law2 (fun y => event (f y))) => each small enough.
apply (ler_trans _ _ _ (scaled_unless d1 d2 e f bad w event _)); last by rewrite ler_add2l (ler_trans rare).
by move=> v; rewrite -law1 -law2; exact (each v).
qed.

(* with none left out; *)
lemma summed_plus &m x1 x2 (e : left_output -> value_type) f (w : real) event (slack : real) :
  (forall v, Pr[L.main(x1) @ &m : e res = v] <= w * Pr[R.main(x2) @ &m : f res = v]) => 0%r <= slack =>
  Pr[L.main(x1) @ &m : event (e res)] <= w * Pr[R.main(x2) @ &m : event (f res)] + slack.
proof. by move=> each; apply (summed_unless &m x1 x2 e f w event (fun _ => false) 0%r) => //=; rewrite Pr[mu_false]. qed.

(* with nothing added; *)
lemma summed &m x1 x2 (e : left_output -> value_type) f (w : real) event :
  (forall v, Pr[L.main(x1) @ &m : e res = v] <= w * Pr[R.main(x2) @ &m : f res = v]) =>
  Pr[L.main(x1) @ &m : event (e res)] <= w * Pr[R.main(x2) @ &m : event (f res)].
proof. by move=> each; have := summed_plus &m x1 x2 e f w event 0%r each. qed.

(* and with known laws, whose ratio may be exceeded at a few values. *)
lemma summed_but &m x1 x2 (e : left_output -> value_type) f (w : real) event p q s (slack : real) :
  (forall v, Pr[L.main(x1) @ &m : e res = v] = p v) => (forall v, Pr[R.main(x2) @ &m : f res = v] = q v) =>
  (forall v, !(v \in s) => p v <= w * q v) => excess p q w s <= slack =>
  Pr[L.main(x1) @ &m : event (e res)] <= w * Pr[R.main(x2) @ &m : event (f res)] + slack.
proof.
have [d1 law1] := First.has_law L &m x1; have [d2 law2] := Second.has_law R &m x2; move=> at1 at2.
have -> : p = mu1 (dmap d1 e) by apply fun_ext => v; rewrite -at1 dmap1E -law1.
have -> : q = mu1 (dmap d2 f) by apply fun_ext => v; rewrite -at2 dmap1E -law2.
rewrite (law1 (event \o e)) (law2 (event \o f)) -!dmapE => each enough.
by apply (ler_trans _ _ _ (scaled_but (dmap d1 e) (dmap d2 f) w s event _)); [move=> v _ /each | rewrite ler_add2l].
qed.
end section.
end Of_types.
end Ratios.
