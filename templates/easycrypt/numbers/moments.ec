<%is_proper%>
<%#must_be_whole%>
apply Stopping.tends_proper; first by apply <%whole%>.
<%/must_be_whole%>
apply (<%average%> _ <%value%>) => [|<%sample%>].
+ apply (Moments.<%law%>_average <%coefficients%> [<%exceptions%>] _ _ _ <%proper_name%>) => [<%sample%>|]; last by clear => /=; ((by ring) || <%smt%>).
  suff : <%agrees%> by clear => /=; smt().
  <%is_quadratic%>
rewrite /support (<%mass%> _ _ <%proper_name%>) => <%name%>; beta zeta.
<%rest%>
