case: (<%condition%>).
+ <%first%>
<%rest%>
