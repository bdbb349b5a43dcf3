have := <%instance%><%#conditional%> _; [<%clearing%>smt(<%equations%>) | <%closing%>]<%/conditional%><%^conditional%>; <%closing%><%/conditional%>.
