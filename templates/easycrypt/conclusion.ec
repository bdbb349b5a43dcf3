(* <%source%>, line <%line%> *)
<%local%>lemma <%name%> &m<%parameters%> :<%#conditional%> <%pre%> =><%/conditional%>
  <%claim%>.
proof.
<%script%>
qed.
