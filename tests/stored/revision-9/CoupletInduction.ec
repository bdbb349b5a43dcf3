(* Induction on an integer, for proofs and for definitions. *)
require AllCore.
require import CoupletRecursion.

theory Induction.
import AllCore.

(* A claim may be assumed of each smaller number that is not negative. *)
lemma strong (p : int -> bool) : (forall n, (forall k, 0 <= k < n => p k) => p n) => forall n, p n.
proof.
move=> step n; suff all : forall m, 0 <= m => forall k, 0 <= k < m => p k by apply step => k h; apply (all n) => /#.
by elim=> [|m ge ih] k h; [smt() | apply step => j hj; apply ih => /#].
qed.

(* If a body reads its function only further down, and only from a positive height, then the equation holds. *)
lemma unfolds ['a 'b] (height : 'a -> int) (body : ('a -> 'b) -> 'a -> 'b) x :
  (forall f g y, (forall z, 0 < height y => height z < height y => f z = g z) => body f y = body g y) =>
  Recursion.fixed height body x = body (Recursion.fixed height body) x.
proof.
move=> falls; have enough : forall i, 0 <= i => forall j y, max 0 (height y) < i => max 0 (height y) < j =>
    iter i body (fun _ => witness) y = iter j body (fun _ => witness) y.
+ elim=> [|i ge ih] j y hi hj; first smt().
  have /= -> := iterS (j - 1) body (fun _ => witness) _; 1: smt().
  by rewrite iterS //; apply falls => z pos less; apply ih => /#.
by rewrite {1}/Recursion.fixed iterS 1:/#; apply falls => z pos less; rewrite /Recursion.fixed; apply enough => /#.
qed.
end Induction.
