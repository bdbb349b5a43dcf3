(* Masses and means under the geometric and Poisson distributions, in the forms that the proofs use. *)
require AllCore List Distr RealSeries StdOrder Xreal.
require import CoupletNumbers CoupletAnalysis CoupletCounting CoupletIntegers CoupletTails CoupletMeans CoupletSteps CoupletSeries.

theory Moments.
import AllCore List Distr RealSeries StdOrder Xreal Means Steps.

(* The masses of a wait, *)
lemma geometric_mass p k : 0%r < p <= 1%r =>
  mu1 (Integers.geometric p) k = if 1 <= k then p * Numbers.power (1%r - p) (k - 1) else 0%r.
proof. by move=> h; have [isd _] := Tails.geometric_series p h; rewrite Tails.geometricE muK // /Tails.geometric_at h. qed.

(* and of a count. *)
lemma poisson_mass r k : 0%r <= r =>
  mu1 (Integers.poisson r) k = if 0 <= k then Analysis.exp (-r) * Numbers.power r k / (Counting.factorial k)%r else 0%r.
proof. by move=> h; rewrite Tails.poisson1E // RField.mulrA. qed.

(* What a function adds to a polynomial at some values, each counted once. *)
op errors (mass g poly : int -> real) (s : int list) : real =
  with s = [] => 0%r
  with s = k :: t => (if k \in t then 0%r else (g k - poly k) * mass k) + errors mass g poly t.

(* The mean of what is a polynomial of degree 2, at all but the values in s. *)
lemma nearly_quadratic (d : int distr) (m1 m2 a b c : real) (s : int list) (mass g : int -> real) r :
  Tails.moments d m1 m2 => (forall k, mu1 d k = mass k) => (forall k, k < 0 => mass k = 0%r) =>
  (forall k, 0 <= k => !(k \in s) => g k = a + b * k%r + c * (k%r * k%r)) =>
  a + b * m1 + c * m2 + errors mass g (fun (k : int) => a + b * k%r + c * (k%r * k%r)) s = r => has_average d g r.
proof.
rewrite /Tails.moments /has_average => both masses none far <-; pose poly (k : int) := a + b * k%r + c * (k%r * k%r).
have [has <-] := both a b c poly _ => //.
have [more <-] : hasE d (fun k => if k \in s then g k - poly k else 0%r) /\
    Distr.E d (fun k => if k \in s then g k - poly k else 0%r) = errors mass g poly s.
+ elim: (s) => [|j t [ht eq]] /=; first by rewrite hasEC expC.
  pose w := if j \in t then 0%r else g j - poly j.
  have -> : (fun k => if k = j \/ k \in t then g k - poly k else 0%r)
    = (fun k => (if pred1 j k then w else 0%r) + (if k \in t then g k - poly k else 0%r)) by apply fun_ext => k /#.
  have he : hasE d (fun k => if pred1 j k then w else 0%r) by apply (hasE_cond d (fun _ => w) (pred1 j)); exact hasEC.
  by rewrite (Tails.hasE_add _ _ _ he ht) (expD _ _ _ he ht) eq expC_cond masses /w /=; case: (j \in t).
have same : forall k, (poly k + (if k \in s then g k - poly k else 0%r)) * mu1 d k = g k * mu1 d k.
+ move=> k; case: (k < 0) => [/none|/lezNgt ge]; first by rewrite masses => ->.
  by congr; case: (k \in s) => [_|/(far k ge) ->] //; ring.
split; first by apply: eq_summable (Tails.hasE_add _ _ _ has more) => k /=; rewrite -same.
by rewrite -(expD _ _ _ has more); apply eq_sum => k /=; rewrite -same.
qed.

(* That for a wait, *)
lemma geometric_average (a b c : real) s p g r : 0%r < p <= 1%r =>
  (forall k, 0 <= k => !(k \in s) => g k = a + b * k%r + c * (k%r * k%r)) =>
  a + b * inv p + c * (2%r * (inv p * inv p) - inv p) + errors (fun k => if 1 <= k then p * Numbers.power (1%r - p) (k - 1) else 0%r) g
    (fun (k : int) => a + b * k%r + c * (k%r * k%r)) s = r => has_average (Integers.geometric p) g r.
proof. by move=> h; apply (nearly_quadratic _ _ _ a b c s _ g r (Tails.geometric_moments p h)) => k; [exact geometric_mass | smt()]. qed.

(* and for a count. *)
lemma poisson_average (a b c : real) s p g r : 0%r <= p =>
  (forall k, 0 <= k => !(k \in s) => g k = a + b * k%r + c * (k%r * k%r)) =>
  a + b * p + c * (p * p + p) + errors (fun k => if 0 <= k then Analysis.exp (-p) * Numbers.power p k / (Counting.factorial k)%r else 0%r) g
    (fun (k : int) => a + b * k%r + c * (k%r * k%r)) s = r => has_average (Integers.poisson p) g r.
proof. by move=> h; apply (nearly_quadratic _ _ _ a b c s _ g r (Tails.poisson_moments p h)) => k; [exact poisson_mass | smt()]. qed.

(* f is not negative under d, and its mean is r. *)
op [opaque] has_plain ['a] (d : 'a distr) (f : 'a -> real) (r : real) : bool =
  (forall v, v \in d => 0%r <= f v) /\ hasE d f /\ Distr.E d f = r.

(* Such a mean is one of extended reals. *)
lemma extended ['a] (d : 'a distr) f r : has_plain d f r => 0%r <= r /\ Ep d (fun v => `|f v|%xr) = r%xr.
proof.
rewrite /has_plain => -[ge [has <-]]; split; first exact exp_ge0.
rewrite EP_E; first by apply is_real_sM.
+ apply: eq_summable has => x; rewrite to_real_mdfun /= RField.mulrC.
  by case: (x \in d) => [/ge /#|/supportPn ->].
by rewrite (eq_exp d _ f) // => x /ge; rewrite /to_real /= /#.
qed.

(* The mean at the end of a run, *)
lemma plain_point ['a] (v : 'a) f : 0%r <= f v => has_plain (dunit v) f (f v).
proof. by move=> ge; rewrite /has_plain exp_dunit hasE_finite 1:finite_dunit /= => w /supp_dunit ->. qed.

(* of a choice, *)
lemma plain_if ['a] (b : bool) (c d : 'a distr) f r s :
  (b => has_plain c f r) => (!b => has_plain d f s) => has_plain (if b then c else d) f (if b then r else s).
proof. by case: b. qed.

(* of any draw, *)
lemma plain_average ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) f r :
  has_average d g r => (forall x, x \in d => has_plain (c x) f (g x)) => has_plain (dlet d c) f r.
proof.
rewrite /has_average => outer each; have [_ whole] := extended d g r _.
+ by rewrite /has_plain; split=> // x /each /extended [].
have has : hasE (dlet d c) f.
+ rewrite Series.mean_exists Ep_dlet (eq_Ep _ _ (fun x => `|g x|%xr)) ?whole // => x /each /extended [ge /= ->].
  by rewrite RealOrder.ger0_norm.
rewrite /has_plain has /=; split; first by move=> v /supp_dlet [x [/each]]; rewrite /has_plain => -[ge _] /ge.
by have [_ <-] := outer; rewrite exp_dlet //; apply eq_exp => x /each; rewrite /has_plain.
qed.

(* and of one with finitely many values. *)
lemma plain_draw ['a 'b] (d : 'a distr) (g : 'a -> real) (c : 'a -> 'b distr) f r :
  has_mean d g r => (forall x, x \in d => has_plain (c x) f (g x)) => has_plain (dlet d c) f r.
proof. by rewrite /has_mean => -[/hasE_finite h eq]; apply plain_average; rewrite /has_average h. qed.

(* It is a series over the chances, *)
lemma plain_series ['a] (d : 'a distr) (p f : 'a -> real) r :
  (forall v, p v = mu1 d v) => has_plain d f r => RealSeries.sum (fun v => f v * p v) = r.
proof. by move=> /fun_ext ->; rewrite /has_plain. qed.

(* which converges. *)
lemma plain_exists ['a] (d : 'a distr) (p f : 'a -> real) r :
  (forall v, p v = mu1 d v) => has_plain d f r => summable (fun v => f v * p v).
proof. by move=> /fun_ext ->; rewrite /has_plain. qed.
end Moments.
