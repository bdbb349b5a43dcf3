if.
+ <%close%>
+ <%first%>
<%rest%>
