seq 0 0 : (<%formula%>).
+ <%close%>
<%rest%>
