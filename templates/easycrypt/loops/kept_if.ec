if.
+ <%first%>
<%second%>
