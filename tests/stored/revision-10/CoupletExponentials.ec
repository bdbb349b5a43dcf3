(* The laws of exp, ln and sqrt. *)
require AllCore RealExp StdOrder.
require import CoupletAnalysis.

theory Exponentials.
import AllCore StdOrder.

(* exp turns a sum into a product, *)
lemma exp_sum (z x y : real) : z = x + y => Analysis.exp z = Analysis.exp x * Analysis.exp y.
proof. by move=> ->; exact RealExp.expD. qed.

(* lies above its tangent at 0, *)
lemma exp_tangent (x : real) : 1%r + x <= Analysis.exp x.
proof. by have := RealExp.le_ln_up _ (RealExp.exp_gt0 x); rewrite RealExp.lnK /Analysis.exp /#. qed.

(* meets it there, *)
lemma exp_zero (x : real) : x = 0%r => Analysis.exp x = 1%r.
proof. by move=> ->; exact RealExp.exp0. qed.

(* is positive, *)
lemma exp_sign (x : real) : 0%r < Analysis.exp x.
proof. exact RealExp.exp_gt0. qed.

(* and rises. *)
lemma exp_order (x y : real) : x <= y <=> Analysis.exp x <= Analysis.exp y.
proof. by rewrite /Analysis.exp RealExp.exp_mono. qed.

(* It undoes ln, which is 0 where it cannot. *)
lemma ln_law (x : real) : if 0%r < x then Analysis.exp (Analysis.ln x) = x else Analysis.ln x = 0%r.
proof. by case: (0%r < x) => h; [exact RealExp.expK | apply RealExp.ln_le0; smt()]. qed.

(* A root is not negative, and is 0 for a negative number. *)
lemma sqrt_law (x : real) : 0%r <= Analysis.sqrt x /\ Analysis.sqrt x * Analysis.sqrt x = if 0%r < x then x else 0%r.
proof.
rewrite /Analysis.sqrt RealExp.ge0_sqrt /= RealExp.sqrtE RealOrder.ltrNge; case: (x <= 0%r) => //= /RealOrder.ltrNge pos.
by rewrite -RealExp.expD RField.double_half RealExp.expK.
qed.

(* Each real lies below some integer. *)
lemma integer_above (x : real) : exists (k : int), x < k%r.
proof. by exists (floor x + 1); have := floor_bound x; smt(). qed.
end Exponentials.
