(* <%source%>, line <%line%> *)
lemma <%name%> &m<%parameters%> :<%#conditional%> <%pre%> =><%/conditional%>
  <%claim%>.
proof.
<%script%>
qed.
