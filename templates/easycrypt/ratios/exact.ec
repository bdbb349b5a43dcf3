<%#left%>
rcondt{1} 1; first by move=> &m; skip => |>; smt().
<%/left%>
<%^left%>
if{1}; last first.
+ <%otherwise%>
<%/left%>
conseq (: <%pre%> ==> <%post%>); ~-1: by move=> |>; smt().
<%rest%>
