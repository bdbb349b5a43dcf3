(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> :<%#short%> <%#conditional%><%premise%> => <%/conditional%><%claim%>.<%/short%>
<%^short%>
<%#conditional%>
<%^one_line%>
  <%premise%> =>
<%/one_line%>
<%/conditional%>
  <%#conditional%><%#one_line%><%premise%> => <%/one_line%><%/conditional%><%claim%>.
<%/short%>
<%#one_sentence%>
proof. <%script%>
<%/one_sentence%>
<%^one_sentence%>
proof.
<%script%>
qed.
<%/one_sentence%>
