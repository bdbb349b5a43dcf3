<%#must_be_whole%>
apply Stopping.tends_proper; first exact <%whole%>.
<%/must_be_whole%>
apply (<%average%> _ <%value%>) => [|<%sample%>].
+ apply (Steps.average_of_steps <%base%> [<%steps%>]); first exact <%lossless%>.
  + by move=> <%sample%>; clear => /=; smt().
  by clear => /=; (exact eq_refl || smt()).
rewrite /support => <%name%>; beta zeta.
<%rest%>
