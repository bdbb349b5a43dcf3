(* Arrays that are given by a formula, the least index with a property, and permutations. *)
require AllCore List CoreMap SmtMap.

theory Arrays.
import AllCore List CoreMap.

(* The cell j holds f j from lo to hi, both included. All others hold blank. *)
op [opaque smt_opaque] cells ['a] (blank : 'a) (lo hi : int) (f : int -> 'a) : (int, 'a) map =
  SmtMap.offun (fun j => if lo <= j <= hi then f j else blank).

(* The first index from lo to hi that meets p; if none does, the larger of lo and hi + 1. *)
op [opaque smt_opaque] least (lo hi : int) (p : int -> bool) : int = lo + find p (range lo (hi + 1)).

(* The cells 1 to n hold distinct values from 1 to n, and all others hold 0. *)
op [opaque smt_opaque] permutation (a : (int, int) map) (n : int) : bool =
     (forall p, if 1 <= p <= n then 1 <= a.[p] <= n else a.[p] = 0)
  /\ (forall p q, 1 <= p <= n /\ 1 <= q <= n /\ a.[p] = a.[q] => p = q).
end Arrays.
