(* <%source%>, line <%line%>: <%purpose%>. *)
<%local%>lemma <%name%> &m<%parameters%> :
<%#conditional%>
  <%pre%> =>
<%/conditional%>
  <%claim%>.
proof.<%#assumes%> move=> pre.<%/assumes%>
<%script%>
qed.
