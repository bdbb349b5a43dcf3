<%#power_zero%>
lemma power_zero (b : real) (e : int) : e = 0 \/ b = 1%r => b ^ e = 1%r.
proof. by rewrite /( ^ ) => -[] ->; rewrite (RField.expr0, RField.expr1z). qed.
<%/power_zero%>
<%#power_sign%>
lemma power_sign (b : real) (e : int) : (0%r <= b => 0%r <= b ^ e) /\ (0%r < b => 0%r < b ^ e).
proof. by split; [apply RealOrder.expr_ge0 | apply RealOrder.expr_gt0]. qed.
<%/power_sign%>
<%#power_step%>
lemma power_step (b : real) (e f : int) : e = f + 1 /\ (0 <= f \/ b <> 0%r) => b ^ e = b * b ^ f.
proof.
rewrite /( ^ ) => -[-> [/(RField.exprS b) //|nz]].
by rewrite RField.exprD // RField.expr1 RField.mulrC.
qed.
<%/power_step%>
<%#power_sum%>
lemma power_sum (b : real) (e f g : int) :
  e = f + g /\ ((0 <= f /\ 0 <= g) \/ b <> 0%r) => b ^ e = b ^ f * b ^ g.
proof. by rewrite /( ^ ) => -[-> [[ge le]|nz]]; [apply RField.exprD_nneg | apply RField.exprD]. qed.
<%/power_sum%>
<%#power_product%>
lemma power_product (b c d : real) (e : int) : b = c * d /\ 0 <= e => b ^ e = c ^ e * d ^ e.
proof.
rewrite /( ^ ) => -[->]; elim: e => [|e ge ih]; first by rewrite !RField.expr0.
by rewrite !RField.exprS // ih; ring.
qed.
<%/power_product%>
<%#power_range%>
lemma power_range (b : real) (e : int) :
  0 <= e => (0%r <= b <= 1%r => b ^ e <= 1%r) /\ (1%r <= b => 1%r <= b ^ e).
proof. by move=> ge; split; [apply RealOrder.exprn_ile1 | apply RealOrder.exprn_ege1]. qed.
<%/power_range%>
<%#power_order%>
lemma power_order (b : real) (e f : int) :
  0 <= f <= e => (0%r <= b <= 1%r => b ^ e <= b ^ f) /\ (1%r <= b => b ^ f <= b ^ e).
proof. by move=> le; split=> h; [apply RealOrder.ler_wiexpn2l | apply RealOrder.ler_weexpn2l]. qed.
<%/power_order%>
<%#power_base%>
lemma power_base (b c : real) (e : int) : 0 <= e /\ 0%r <= b <= c => b ^ e <= c ^ e.
proof. by case; apply RealOrder.ler_pexp. qed.
<%/power_base%>
<%#power_whole%>
lemma power_whole (b e : int) : (whole_power b e)%r = b%r ^ (max e 0).
proof. by rewrite /whole_power /( ^ ) RField.fromintXn // /#. qed.
<%/power_whole%>
