(* The geometric and Poisson distributions, by their masses. Each has none where it is not proper. *)
require AllCore Distr.
require import CoupletNumbers CoupletAnalysis CoupletCounting.

theory Integers.
import AllCore Distr.

op [opaque smt_opaque] geometric (p : real) : int distr =
  mk (fun k => if 1 <= k /\ 0%r < p <= 1%r then p * Numbers.power (1%r - p) (k - 1) else 0%r).
op [opaque smt_opaque] poisson (r : real) : int distr =
  mk (fun k => if 0 <= k /\ 0%r <= r then Analysis.exp (-r) * (Numbers.power r k / (Counting.factorial k)%r) else 0%r).
end Integers.
