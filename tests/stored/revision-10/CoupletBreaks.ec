(* The mean, under the Laplace distribution, of a function that changes its value at only a few places. *)
require AllCore List Distr RealSeries.
require import CoupletNoise CoupletLaplace CoupletSteps.

theory Breaks.
import AllCore List Distr RealSeries Noise Steps.

(* Each jump of f, once, times the chance of getting past it. *)
op jumps (f : int -> real) (c : int) (b : real) (s : int list) : real =
  with s = [] => 0%r
  with s = p :: t => (if p \in t then 0%r else (f p - f (p - 1)) * Laplace.tail (p - c) b) + jumps f c b t.

(* The first of the places. *)
op lowest (s : int list) : int =
  with s = [] => 0
  with s = p :: t => if t = [] then p else min p (lowest t).

(* A function with no jump is constant. *)
lemma level (f : int -> real) lo : (forall k, f k = f (k - 1)) => f = fun _ => f lo.
proof.
move=> flat; have up : forall k n, 0 <= n => f (k + n) = f k.
+ by move=> k; elim=> // n _ <-; rewrite flat; congr; ring.
by apply fun_ext => k; have := up lo (k - lo); have := up k (lo - k); clear; smt().
qed.

(* Its mean is its value below them all, plus the jumps. *)
lemma by_jumps c b lo s : 0%r < b => forall (f : int -> real), (forall p, p \in s => lo < p) =>
  (forall k, !(k \in s) => f k = f (k - 1)) => has_average (laplace c b) f (f lo + jumps f c b s).
proof.
rewrite /has_average => pos; elim: s => /= [f /(level f lo) ->|p t ih f above flat].
+ by rewrite hasEC expC Laplace.laplace_ll.
case: (p \in t) => [again|new] /=; first by apply ih; smt().
pose w := f p - f (p - 1); pose g k := f k - (if p <= k then w else 0%r).
have [has mean] := ih g _ _; [by move: above; clear; smt() | by move=> k @/g @/w; have := flat k; clear; smt() |].
have same : jumps g c b t = jumps f c b t.
+ elim: (t) new => //= q u rest /negb_or [other /rest ->]; rewrite (: g q - g (q - 1) = f q - f (q - 1)) //.
  by move: other; rewrite /g; clear; smt().
have low : g lo = f lo by have := above p; rewrite /g; clear; smt().
have step : hasE (laplace c b) (fun k => if p <= k then w else 0%r) by exact (hasE_cond _ _ (fun k => p <= k) (hasEC _ w)).
have split_f : f = fun k => g k + (if p <= k then w else 0%r) by apply fun_ext => k @/g; ring.
split; first by apply: eq_summable (summableD _ _ has step) => k @/g /=; ring.
rewrite {1}split_f; have /= -> := expD _ _ _ has step.
by rewrite mean same low (expC_cond _ w (fun k => p <= k)) Laplace.tail_at //; ring.
qed.

(* The same, in the form that a proof uses. *)
lemma laplace_average s c b f r : 0%r < b => (forall k, !(k \in s) => f k = f (k - 1)) =>
  f (lowest s - 1) + jumps f c b s = r => has_average (laplace c b) f r.
proof. by move=> pos flat <-; apply by_jumps => //; elim: (s) => //= p t; case: (t = []) => [->|] /#. qed.
end Breaks.
