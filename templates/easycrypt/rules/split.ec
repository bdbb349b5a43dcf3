splitwhile{<%side%>} <%position%> : (<%condition%>).
<%rest%>
