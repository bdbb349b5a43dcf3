seq <%left%> <%right%> : (<%formula%>).
+ <%first%>
<%rest%>
