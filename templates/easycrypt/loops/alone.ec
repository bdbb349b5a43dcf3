case: (<%when%>).
+ rcondt{<%side%>} 1; first by clear fewer => &m; skip => |>; smt().
  seq <%body%> : (<%bounded%>); [clear fewer | exact fewer].
  <%round%>
