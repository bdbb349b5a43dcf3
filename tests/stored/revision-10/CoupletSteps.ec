(* Means under a distribution that may have any number of values, of a function that takes only a few. *)
require AllCore List Distr RealSeries Xreal.
require import CoupletMeans CoupletPotentials.

theory Steps.
import AllCore List Distr RealSeries Xreal Means Potentials.

(* g has a mean under d, and it is r. *)
op [opaque] has_average ['a] (d : 'a distr) (g : 'a -> real) (r : real) : bool = hasE d g /\ Distr.E d g = r.

(* A function that is a sum of weighted events, *)
op steps_at ['a] (steps : (('a -> bool) * real) list) (v : 'a) : real =
  with steps = [] => 0%r
  with steps = s :: t => (if s.`1 v then s.`2 else 0%r) + steps_at t v.

(* and their weighted chances. *)
op steps_mean ['a] (d : 'a distr) (steps : (('a -> bool) * real) list) : real =
  with steps = [] => 0%r
  with steps = s :: t => mu d s.`1 * s.`2 + steps_mean d t.

(* The one has the other for its mean. *)
lemma average_of_steps ['a] (c : real) steps (d : 'a distr) g r :
  is_lossless d => (forall v, g v = c + steps_at steps v) => c + steps_mean d steps = r => has_average d g r.
proof.
move=> ll /fun_ext -> <- {g r}; rewrite /has_average; elim: steps => /= [|[e w] t [ht eq] /=]; first by rewrite hasEC expC ll.
have -> : (fun v => c + ((if e v then w else 0%r) + steps_at t v)) = (fun v => (if e v then w else 0%r) + (c + steps_at t v)).
+ by apply fun_ext => v /=; ring.
have he : hasE d (fun v => if e v then w else 0%r) by apply (hasE_cond d (fun _ => w) e); exact hasEC.
split; first by apply: eq_summable (summableD _ _ he ht) => v /=; ring.
by have /= -> := expD _ _ _ he ht; rewrite eq expC_cond; ring.
qed.

(* A draw, under a potential. *)
lemma under_average ['a] (d : 'a distr) (g : 'a -> real) (f : 'a -> xreal) (r : real) :
  has_average d g r => (forall x, x \in d => stays_under (f x) (g x)) => stays_under (Ep d f) r.
proof.
rewrite /stays_under /has_average => -[h <-] ux; split; first by apply exp_ge0 => x /ux [].
apply (xle_trans (Ep d (fun x => (g x)%xr))); first by apply le_Ep => x /ux [].
rewrite EP_E; first by apply is_real_sM.
+ apply: eq_summable h => x; rewrite to_real_mdfun /= RField.mulrC.
  by case: (x \in d) => [/ux [ge _] /#|/supportPn ->].
by rewrite (eq_exp d _ g) // => x /ux [ge _]; rewrite /to_real /= /#.
qed.

(* The chance of e under d is r. *)
op [opaque] has_chance ['a] (d : 'a distr) (e : 'a -> bool) (r : real) : bool = mu d e = r.

(* The definition. *)
lemma chance_is ['a] (d : 'a distr) e r : has_chance d e r => mu d e = r.
proof. by rewrite /has_chance. qed.

(* The chance at the end of a run, *)
lemma chance_point ['a] (v : 'a) e : has_chance (dunit v) e (if e v then 1%r else 0%r).
proof. by rewrite /has_chance dunitE. qed.

(* of a choice, *)
lemma chance_if ['a] (b : bool) (c d : 'a distr) e r s :
  (b => has_chance c e r) => (!b => has_chance d e s) => has_chance (if b then c else d) e (if b then r else s).
proof. by case: b. qed.

(* of any draw, *)
lemma chance_average ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) e r :
  has_average d g r => (forall x, x \in d => has_chance (c x) e (g x)) => has_chance (dlet d c) e r.
proof.
rewrite /has_average /has_chance => -[_ <-] h; rewrite dletE -(eq_exp d (fun x => mu (c x) e) g h).
by apply RealSeries.eq_sum => x /=; ring.
qed.

(* and of one with finitely many values. *)
lemma chance_draw ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) e r :
  has_mean d g r => (forall x, x \in d => has_chance (c x) e (g x)) => has_chance (dlet d c) e r.
proof. by rewrite /has_mean => -[/hasE_finite h eq]; apply chance_average; rewrite /has_average h. qed.
end Steps.
