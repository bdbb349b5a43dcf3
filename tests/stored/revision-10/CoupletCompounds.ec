(* Binomials, random orders, tables of independent cells and weighted distributions, by their masses. *)
require AllCore CoreMap Distr RealSeries.
require import CoupletCounting CoupletArrays.

theory Compounds.
import AllCore CoreMap Distr.

(* The sum over all values of a type. *)
op [smt_opaque] total ['a] (f : 'a -> real) : real = RealSeries.sum f.

(* The number of successes in n trials. *)
op [opaque smt_opaque] binomial (n : int) (p : real) : int distr = dbin p n.

(* All permutations of 1 to n are equally likely. *)
op [opaque smt_opaque] orders (n : int) : (int, int) map distr =
  mk (fun a => if Arrays.permutation a n then 1%r / (Counting.factorial n)%r else 0%r).

(* The cells from lo to hi are independent, and the cell j has the law d j. All others hold blank. *)
op [opaque smt_opaque] each ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) : (int, 'a) map distr =
  mk (fun (a : (int, 'a) map) =>
    if forall j, !lo <= j <= hi => a.[j] = blank then Counting.real_product lo hi (fun j => mu1 (d j) a.[j]) else 0%r).

(* Each mass of d is multiplied by its weight, and all are scaled to add up to 1. *)
op [opaque smt_opaque] weighted ['a] (d : 'a distr) (w : 'a -> real) : 'a distr =
  mk (fun x => mu1 d x * w x / total (fun y => mu1 d y * w y)).
end Compounds.
