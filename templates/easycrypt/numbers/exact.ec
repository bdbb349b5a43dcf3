have <%name%> : <%quantity%> = <%mean%>.
<%#chance%>
+ rewrite (<%chances%> <%subject%> pre); apply <%#unlisted%>chance_is<%/unlisted%><%^unlisted%>exact_chance<%/unlisted%>; rewrite /<%law%>.
<%/chance%>
<%^chance%>
+ apply (exact_series <%given_law%> <%masses%> <%subject%>); first by move=> outcome; exact (<%chances%> (pred1 outcome) pre).
  rewrite /<%law%>.
<%/chance%>
  <%runs%>
