(* A product with 1 / x is written as a quotient, in which only the inverse of x is left to be rewritten. *)
require AllCore.

theory Inverses.
import AllCore.

(* An equation for 1 / x, in that form. *)
lemma as_inverse (x y : real) : 1%r / x = y => inv x = y.
proof. by move=> <-. qed.
end Inverses.
