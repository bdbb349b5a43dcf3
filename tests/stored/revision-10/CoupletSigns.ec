(* The signs of products, and inverses. With instances of these, the solvers need only linear arithmetic. *)
require AllCore.

theory Signs.
import AllCore.

(* A multiple of 0 is 0. *)
lemma times_zero (x y : real) : x = 0%r => x * y = 0%r.
proof. by move=> ->. qed.

(* A product of numbers that are not negative is not negative. *)
lemma times_weak (x y : real) : 0%r <= x /\ 0%r <= y => 0%r <= x * y.
proof. smt(). qed.

(* A product of positive numbers is positive. *)
lemma times_strict (x y : real) : 0%r < x /\ 0%r < y => 0%r < x * y.
proof. smt(). qed.

(* A square is not negative. *)
lemma times_self (x : real) : 0%r <= x * x.
proof. smt(). qed.

(* The same four, for integers. *)
lemma times_zero_int (x y : int) : x = 0 => x * y = 0.
proof. by move=> ->. qed.
lemma times_weak_int (x y : int) : 0 <= x /\ 0 <= y => 0 <= x * y.
proof. smt(). qed.
lemma times_strict_int (x y : int) : 0 < x /\ 0 < y => 0 < x * y.
proof. smt(). qed.
lemma times_self_int (x : int) : 0 <= x * x.
proof. smt(). qed.

(* What an inverse is. *)
lemma inverse_law (y : real) : if y = 0%r then inv y = 0%r else y * inv y = 1%r.
proof. by case: (y = 0%r) => [->|nz]; [apply invr0 | apply RField.divrr]. qed.

(* Keeps an inverse from being merged with its neighbours on the way to the solvers. *)
op [opaque smt_opaque] recip (y : real) = inv y.
lemma hide y : inv y = recip y.
proof. by rewrite /recip. qed.
end Signs.
