op [smt_opaque] modulo (x m : int) : int = x %% m.
