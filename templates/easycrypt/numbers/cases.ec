case: (<%condition%>) => <%name%>; iota.
+ <%first%>
<%rest%>
