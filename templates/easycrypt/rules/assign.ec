wp; <%rest%>
