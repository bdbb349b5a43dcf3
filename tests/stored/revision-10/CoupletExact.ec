(* The law of a program with no loop, and means under it. *)
require AllCore List Distr RealSeries Xreal.
require import CoupletMeans CoupletPotentials.

theory Exact.
import AllCore List Distr RealSeries Xreal Means Potentials.

(* The mean of x is at most the chance of e under d. *)
op [opaque] follows ['a] (e : 'a -> bool) (x : xreal) (d : 'a distr) : bool = x <= Ep d (fun v => (e v)%xr).

(* That bounds a potential. *)
lemma follows_block ['a] (d : 'a distr) e x v : follows e x d => x <= provided (mu d e = v) v.
proof. by rewrite providedE /follows Ep_mu; case: (mu d e = v) => [->|]; rewrite ?xlexoo. qed.

(* It holds at the end of a run, *)
lemma follows_end ['a] e (v : 'a) : follows e (provided true (if e v then 1%r else 0%r)) (dunit v).
proof. by rewrite /follows providedE Ep_dunit /= /#. qed.

(* through a choice, *)
lemma follows_if ['a] (b : bool) (e : 'a -> bool) x y c d :
  follows e x c => follows e y d => follows e (if b then x else y) (if b then c else d).
proof. by case: b. qed.

(* and through a draw. *)
lemma follows_draw ['a 'b] (e : 'a -> bool) (d : 'b distr) f g :
  (forall v, follows e (f v) (g v)) => follows e (Ep d f) (dlet d g).
proof. by rewrite /follows Ep_dlet => h; apply le_Ep => v _; apply h. qed.

(* The mean at the end of a run, *)
lemma mean_point ['a] (v : 'a) f : has_mean (dunit v) f (f v).
proof. by rewrite /has_mean finite_dunit exp_dunit. qed.

(* of a choice, *)
lemma mean_if ['a] (b : bool) (c d : 'a distr) f r s :
  (b => has_mean c f r) => (!b => has_mean d f s) => has_mean (if b then c else d) f (if b then r else s).
proof. by case: b. qed.

(* and of a draw. *)
lemma mean_draw ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) f r :
  has_mean d g r => (forall x, x \in d => has_mean (c x) f (g x)) => has_mean (dlet d c) f r.
proof.
rewrite /has_mean => -[fd <-] h; have fc : Finite.is_finite (support (dlet d c)) by apply finite_dlet => // x /h.
by rewrite fc exp_dlet 1:hasE_finite //=; apply eq_exp => x /h.
qed.

(* A chance is the mean of an indicator. *)
lemma exact_chance ['a] (d : 'a distr) e r : has_mean d (fun v => if e v then 1%r else 0%r) r => mu d e = r.
proof. by rewrite /has_mean expC_cond. qed.

(* A mean is a series over the chances. *)
lemma exact_series ['a] (d : 'a distr) (p f : 'a -> real) r :
  (forall v, p v = mu1 d v) => has_mean d f r => RealSeries.sum (fun v => f v * p v) = r.
proof. by move=> /fun_ext ->; rewrite /has_mean. qed.
end Exact.
