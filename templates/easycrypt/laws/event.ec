exists <%event%>; beta.
have -> : mu <%law%> <%event%> = <%mean%>.
+ rewrite -{1}(dlet_d_unit <%law%>); change (mu (<%tree%>) <%event%> = <%mean%>).
  apply <%#unlisted%>Steps.chance_is<%/unlisted%><%^unlisted%>Exact.exact_chance<%/unlisted%>.
  <%runs%>
have := <%bounded%><%#conditional%> _; first by move: pre; clear; smt()<%/conditional%>.
by clear; smt().
