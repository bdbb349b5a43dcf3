<%rest%>
