(* The laws of factorials and of binomial coefficients. *)
require AllCore Binomial.
require import CoupletCounting.

theory Factorials.
import AllCore Binomial.

(* One factor at a time. *)
lemma factorial_law (n : int) : Counting.factorial n = if 0 < n then n * Counting.factorial (n - 1) else 1.
proof.
rewrite /Counting.factorial; case: (0 < n) => h; last by apply fact0; smt().
by have /= := factS (n - 1); smt().
qed.

(* There is no way to choose too few or too many. *)
lemma choose_outside (n k : int) : 0 <= k <= n \/ Counting.choose n k = 0.
proof.
rewrite /Counting.choose; case: (0 <= k <= n) => //= out.
by case: (k < 0) => [/(bin_lt0r n)|?] //; apply bin_gt => /#.
qed.

(* EasyCrypt builds them from Pascal's triangle. *)
lemma choose_law (n k : int) : 0 <= k <= n =>
  Counting.choose n k * Counting.factorial k * Counting.factorial (n - k) = Counting.factorial n.
proof.
rewrite /Counting.choose /Counting.factorial => inside; have ge0 : 0 <= n by smt().
elim: n ge0 k inside => [k inside | n ge0 ih k inside].
+ have -> : k = 0 by smt().
  by rewrite bin0 // !fact0.
case: (k = 0) => [->|?]; first by rewrite bin0 1:/# (fact0 0).
case: (k = n + 1) => [->|?]; first by rewrite binn 1:/# /= (fact0 0).
have := ih k _; 1: smt(); have := ih (k - 1) _; 1: smt().
have /= -> := binSn n (k - 1) ge0 _; 1: smt().
have -> : n + 1 - k = n - k + 1 by ring.
have -> : n - (k - 1) = n - k + 1 by ring.
have /= -> := factS (k - 1) _; 1: smt().
rewrite !factS 1,2:/# => one other.
have -> : (n + 1) * fact n = k * fact n + (n - k + 1) * fact n by ring.
by rewrite -{1}one -other; ring.
qed.
end Factorials.
