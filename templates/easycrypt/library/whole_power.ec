op [smt_opaque] whole_power (b e : int) : int = Ring.IntID.exp b (max e 0).
