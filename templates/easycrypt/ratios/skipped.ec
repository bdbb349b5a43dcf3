<%#tested%>
if{1}; last first.
+ <%otherwise%>
<%/tested%>
<%tactic%> 1; first by move=> &m; skip => |>; smt().
<%rest%>
