(* Sums and counts from lo to hi, both included. *)
require AllCore List StdBigop.

theory Sums.
import AllCore List StdBigop.

op [opaque smt_opaque] real_sum (lo hi : int) (f : int -> real) : real = Bigreal.BRA.bigi predT f lo (hi + 1).
op [opaque smt_opaque] int_sum (lo hi : int) (f : int -> int) : int = Bigint.BIA.bigi predT f lo (hi + 1).
op [opaque smt_opaque] count (lo hi : int) (p : int -> bool) : int = int_sum lo hi (fun j => if p j then 1 else 0).
end Sums.
