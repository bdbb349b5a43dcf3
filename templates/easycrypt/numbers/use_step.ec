have := <%instance%><%#conditional%> _; [<%clearing%>smt() | <%closing%>]<%/conditional%><%^conditional%>; <%closing%><%/conditional%>.
