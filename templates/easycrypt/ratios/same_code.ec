conseq (: <%pre%> ==> <%post%>); ~-1: (by move=> |>; smt()); sim.
