(* EasyCrypt's own exp, ln and sqrt, hidden from the solvers, which get instances of their laws. *)
require AllCore RealExp.

theory Analysis.
import AllCore.

op [smt_opaque] exp (x : real) : real = RealExp.exp x.
op [smt_opaque] ln (x : real) : real = RealExp.ln x.
op [smt_opaque] sqrt (x : real) : real = RealExp.sqrt x.
end Analysis.
