while (<%formula%>).
+ <%first%>
<%rest%>
