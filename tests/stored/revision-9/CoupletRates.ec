(* From a rate to a time. *)
require AllCore StdOrder.
require import CoupletNumbers CoupletAnalysis CoupletExponentials.

theory Rates.
import AllCore StdOrder.

(* Each factor r is at most exp (r - 1). *)
lemma power_below_exp (r : real) (t : int) : 0%r <= r /\ 0 <= t => Numbers.power r t <= Analysis.exp ((r - 1%r) * t%r).
proof.
rewrite /Numbers.power => -[sign]; elim: t => [|t rounds less]; first by rewrite RField.expr0 Exponentials.exp_zero.
rewrite RField.exprS // (Exponentials.exp_sum _ (r - 1%r) ((r - 1%r) * t%r)); first by rewrite fromintD; ring.
apply RealOrder.ler_pmul => //; first exact RealOrder.expr_ge0.
by have := Exponentials.exp_tangent (r - 1%r); smt().
qed.
end Rates.
