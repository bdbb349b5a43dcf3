(* The masses of `<%name%>`. *)
<%local%>lemma <%mass_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => mu1 <%applied%> <%value%> = <%mass%>.
proof. by move=> proper; rewrite /<%name%> Weights.dtableE /= /#. qed.
<%#alone%>


(* They add up to 1. *)
<%local%>lemma <%lossless_lemma%><%parameters%> : <%proper%> => is_lossless <%applied%>.
proof. by move=> proper; rewrite /is_lossless /<%name%> Weights.dtableE /= /#. qed.
<%/alone%>
