transitivity*{<%side%>} {
  <%code%>
}; <%goal%> by inline [-tuple] *; sim.
