apply <%family%>_if => <%name%>.
+ <%first%>
<%rest%>
