case: (<%term%>).
+ <%first%>
<%rest%>
