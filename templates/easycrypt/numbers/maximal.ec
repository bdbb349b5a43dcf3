<%is_proper%>
<%two_laws%>
<%#must_be_whole%>
apply Stopping.tends_proper; first exact (Maximal.given_ll _ _ _ _ <%laws%>).
<%/must_be_whole%>
apply (<%average%> _ <%value%>) => [|<%sample%>].
<%^agreeing%>
+ exact (Maximal.constant_average _ _ _ _ _ <%laws%>).
<%/agreeing%>
<%#agreeing%>
+ apply (Maximal.agreeing_average <%numbers%> _ _ _ _ _ _ <%laws%>); last by clear; beta; (exact eq_refl || (by ring) || smt()).
  + by rewrite (Maximal.overlap_<%overlap%> _ _ _ _ <%laws%>); clear; beta; (exact eq_refl || (simplify; <%smt%>)).
  by clear => /=; smt().
<%/agreeing%>
move=> /(Maximal.coupling_support _ _ _ _ _ <%laws%>); rewrite /Maximal.possible; beta => <%name%>; beta zeta.
<%rest%>
