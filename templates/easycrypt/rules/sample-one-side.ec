rnd{<%side%>}; <%rest%>
