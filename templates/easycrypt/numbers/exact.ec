have <%name%> : <%quantity%> = <%mean%>.
<%#chance%>
+ rewrite (<%chances%> <%subject%> pre); apply <%#unlisted%>Steps.chance_is<%/unlisted%><%^unlisted%>Exact.exact_chance<%/unlisted%>; rewrite /<%law%>.
<%/chance%>
<%^chance%>
+ apply (Exact.exact_series <%given_law%> <%masses%> <%subject%>); first by move=> outcome; exact (<%chances%> (pred1 outcome) pre).
  rewrite /<%law%>.
<%/chance%>
  <%runs%>
