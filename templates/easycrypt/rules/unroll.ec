unroll{<%side%>} <%position%>.
<%rest%>
