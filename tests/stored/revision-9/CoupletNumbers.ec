(* EasyCrypt's own powers and division, hidden from the solvers, which get instances of their laws. *)
require AllCore IntDiv.

theory Numbers.
import AllCore IntDiv.

op [smt_opaque] power (b : real) (e : int) : real = RField.exp b e.
op [smt_opaque] whole_power (b e : int) : int = Ring.IntID.exp b (max e 0).
op [smt_opaque] quotient (x m : int) : int = x %/ m.
op [smt_opaque] modulo (x m : int) : int = x %% m.
end Numbers.
