(* The discrete Laplace distribution, by its masses. It has none where it is not proper. *)
require AllCore Distr.
require import CoupletAnalysis.

theory Noise.
import AllCore Distr.

op [opaque smt_opaque] laplace (c : int) (b : real) : int distr =
  mk (fun s => if 0%r < b
    then (1%r - Analysis.exp ((-1%r) / b)) / (1%r + Analysis.exp ((-1%r) / b)) * Analysis.exp ((-`|s - c|%r) / b)
    else 0%r).
end Noise.
