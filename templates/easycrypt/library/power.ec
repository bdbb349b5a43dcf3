(* EasyCrypt's own power of a real, hidden from the solvers, which get instances of its laws. *)
op [smt_opaque] ( ^ ) (b : real) (e : int) : real = RField.exp b e.
