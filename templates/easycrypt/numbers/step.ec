(* <%source%>, line <%line%> *)
local lemma <%name%><%parameters%> :<%#conditional%> <%premise%> =><%/conditional%>
  <%claim%>.
proof.
<%#conditional%>
move=> <%pattern%>.
<%/conditional%>
<%script%>
qed.
