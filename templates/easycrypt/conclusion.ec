(* <%source%>, line <%line%>: <%purpose%>. *)
<%local%>lemma <%name%> &m<%parameters%> :
<%#conditional%>
  <%pre%> =>
<%/conditional%>
  <%claim%>.
proof.
<%script%>
qed.
