(* Factorials, binomial coefficients, and products from lo to hi, both included. *)
require AllCore List StdBigop Binomial.

theory Counting.
import AllCore List StdBigop.

op [smt_opaque] factorial (n : int) : int = Binomial.fact n.
op [smt_opaque] choose (n k : int) : int = Binomial.bin n k.
op [opaque smt_opaque] real_product (lo hi : int) (f : int -> real) : real = Bigreal.BRM.bigi predT f lo (hi + 1).
op [opaque smt_opaque] int_product (lo hi : int) (f : int -> int) : int = Bigint.BIM.bigi predT f lo (hi + 1).
end Counting.
