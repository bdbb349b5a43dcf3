(* The laws of powers. *)
require AllCore StdOrder.
require import CoupletNumbers.

theory Powers.
import AllCore StdOrder Numbers.

(* The exponent 0, and the base 1. *)
lemma power_zero (b : real) (e : int) : e = 0 \/ b = 1%r => power b e = 1%r.
proof. by rewrite /power => -[] ->; rewrite (RField.expr0, RField.expr1z). qed.

(* A power has the sign of its base. *)
lemma power_sign (b : real) (e : int) : (0%r <= b => 0%r <= power b e) /\ (0%r < b => 0%r < power b e).
proof. by split; [apply RealOrder.expr_ge0 | apply RealOrder.expr_gt0]. qed.

(* One more factor. *)
lemma power_step (b : real) (e f : int) : e = f + 1 /\ (0 <= f \/ b <> 0%r) => power b e = b * power b f.
proof.
rewrite /power => -[-> [/(RField.exprS b) //|nz]].
by rewrite RField.exprD // RField.expr1 RField.mulrC.
qed.

(* Exponents add. *)
lemma power_sum (b : real) (e f g : int) :
  e = f + g /\ ((0 <= f /\ 0 <= g) \/ b <> 0%r) => power b e = power b f * power b g.
proof. by rewrite /power => -[-> [[ge le]|nz]]; [apply RField.exprD_nneg | apply RField.exprD]. qed.

(* Bases multiply. *)
lemma power_product (b c d : real) (e : int) : b = c * d /\ 0 <= e => power b e = power c e * power d e.
proof.
rewrite /power => -[->]; elim: e => [|e ge ih]; first by rewrite !RField.expr0.
by rewrite !RField.exprS // ih; ring.
qed.

(* A power lies on the same side of 1 as its base. *)
lemma power_range (b : real) (e : int) :
  0 <= e => (0%r <= b <= 1%r => power b e <= 1%r) /\ (1%r <= b => 1%r <= power b e).
proof. by move=> ge; split; [apply RealOrder.exprn_ile1 | apply RealOrder.exprn_ege1]. qed.

(* A power is monotone in its exponent. *)
lemma power_order (b : real) (e f : int) :
  0 <= f <= e => (0%r <= b <= 1%r => power b e <= power b f) /\ (1%r <= b => power b f <= power b e).
proof. by move=> le; split=> h; [apply RealOrder.ler_wiexpn2l | apply RealOrder.ler_weexpn2l]. qed.

(* A power is monotone in its base. *)
lemma power_base (b c : real) (e : int) : 0 <= e /\ 0%r <= b <= c => power b e <= power c e.
proof. by case; apply RealOrder.ler_pexp. qed.

(* The power of an integer, as that of a real. *)
lemma power_whole (b e : int) : (whole_power b e)%r = power b%r (max e 0).
proof. by rewrite /whole_power /power RField.fromintXn // /#. qed.
end Powers.
