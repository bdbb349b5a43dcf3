beta zeta; apply Luck.likely_if.
+ <%first%>
<%rest%>
