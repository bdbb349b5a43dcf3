if{<%side%>}.
+ <%first%>
<%rest%>
