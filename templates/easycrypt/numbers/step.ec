(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> :<%#short%> <%claim%>.<%/short%>
<%#conditional%>
<%^one_line%>
  <%premise%> =>
<%/one_line%>
<%/conditional%>
<%^short%>
  <%#conditional%><%#one_line%><%premise%> => <%/one_line%><%/conditional%><%claim%>.
<%/short%>
proof.
<%script%>
qed.
