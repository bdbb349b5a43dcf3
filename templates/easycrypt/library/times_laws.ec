<%#times_zero%>
lemma times_zero (x y : real) : x = 0%r => x * y = 0%r.
proof. by move=> ->. qed.
<%/times_zero%>
<%#times_weak%>
lemma times_weak (x y : real) : 0%r <= x /\ 0%r <= y => 0%r <= x * y.
proof. smt(). qed.
<%/times_weak%>
<%#times_strict%>
lemma times_strict (x y : real) : 0%r < x /\ 0%r < y => 0%r < x * y.
proof. smt(). qed.
<%/times_strict%>
<%#times_self%>
lemma times_self (x : real) : 0%r <= x * x.
proof. smt(). qed.
<%/times_self%>
<%#times_zero_int%>
lemma times_zero_int (x y : int) : x = 0 => x * y = 0.
proof. by move=> ->. qed.
<%/times_zero_int%>
<%#times_weak_int%>
lemma times_weak_int (x y : int) : 0 <= x /\ 0 <= y => 0 <= x * y.
proof. smt(). qed.
<%/times_weak_int%>
<%#times_strict_int%>
lemma times_strict_int (x y : int) : 0 < x /\ 0 < y => 0 < x * y.
proof. smt(). qed.
<%/times_strict_int%>
<%#times_self_int%>
lemma times_self_int (x : int) : 0 <= x * x.
proof. smt(). qed.
<%/times_self_int%>
