<%local%>lemma <%mass_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => mu1 <%applied%> <%value%> = <%mass%>.
proof. by move=> proper; rewrite /<%name%> dtableE /= /#. qed.
<%#alone%>

<%local%>lemma <%lossless_lemma%><%parameters%> : <%proper%> => is_lossless <%applied%>.
proof. by move=> proper; rewrite /is_lossless /<%name%> dtableE /= /#. qed.
<%/alone%>
