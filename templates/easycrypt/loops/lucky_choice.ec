beta zeta; apply likely_if.
+ <%first%>
<%rest%>
