op [smt_opaque] quotient (x m : int) : int = x %/ m.
