<%^exists%>
have <%name%> : <%quantity%> = <%mean%>.
<%/exists%>
<%#chance%>
+ rewrite (<%chances%> <%subject%> pre); apply <%#unlisted%>Steps.chance_is<%/unlisted%><%^unlisted%>Exact.exact_chance<%/unlisted%>; rewrite /<%law%>.
<%/chance%>
<%^chance%>
+ apply (<%series%> <%given_law%> <%masses%> <%subject%><%#exists%> (<%mean%>)<%/exists%>); first by move=> outcome; exact (<%chances%> (pred1 outcome) pre).
  rewrite /<%law%>.
<%/chance%>
  <%runs%>
