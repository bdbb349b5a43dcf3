have := <%instance%><%#conditional%> _; [<%clearing%>smt() | apply]<%/conditional%><%^conditional%>; apply<%/conditional%>.
