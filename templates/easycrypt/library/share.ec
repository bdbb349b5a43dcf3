(* One chance in n. Products of these become products of whole numbers, which the solvers can compare. *)
op one_in (p : bool) (n : int) : real = if p then inv n%r else 0%r.

lemma one_in_product p q m n : one_in p m * one_in q n = one_in (p /\ q) (m * n).
proof. by rewrite /one_in fromintM RField.invfM; case: p; case: q. qed.
<%#ranges%>
lemma range_mass a b v : mu1 [a..b] v = one_in (a <= v <= b) (b - a + 1).
proof. by rewrite dinter1E. qed.
<%/ranges%>
<%#coins%>
lemma coin_mass v : mu1 {0,1} v = one_in true 2.
proof. by rewrite dbool1E. qed.
<%/coins%>
