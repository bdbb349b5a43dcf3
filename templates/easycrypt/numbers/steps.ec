apply (<%#exact%>Steps.chance_average<%/exact%><%^exact%>Steps.under_average<%/exact%> _ <%value%>) => [|<%sample%>].
+ apply (Steps.average_of_steps <%base%> [<%steps%>]); first exact <%lossless%>.
  + by move=> <%sample%>; clear => /=; smt().
  by clear => /=; (exact eq_refl || smt()).
rewrite /support => <%name%>; beta zeta.
<%rest%>
