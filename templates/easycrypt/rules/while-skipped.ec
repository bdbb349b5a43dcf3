seq 0 0 : (#pre /\ <%stopped%>).
+ <%close%>
rcondf{<%side%>} 1; first by move=> &m; skip => |>; smt().
conseq (: <%pre%> ==> _); ~-1: by move=> |>; smt().
<%rest%>
