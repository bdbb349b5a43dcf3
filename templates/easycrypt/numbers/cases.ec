case: (<%condition%>) => <%name%>; iota.
+ <%first%>
