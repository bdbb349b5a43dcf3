swap{<%side%>} <%position%> -<%distance%>.
<%rest%>
