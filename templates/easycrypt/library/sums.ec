(* Sums from lo to hi, both included. Each that the file uses has a name, and is hidden from the solvers. *)
op real_sum (lo hi : int) (f : int -> real) : real = StdBigop.Bigreal.BRA.bigi predT f lo (hi + 1).
op int_sum (lo hi : int) (f : int -> int) : int = StdBigop.Bigint.BIA.bigi predT f lo (hi + 1).
op how_many (lo hi : int) (p : int -> bool) : int = int_sum lo hi (fun j => if p j then 1 else 0).
