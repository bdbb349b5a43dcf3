seq 0 0 : (#pre /\ <%given%>).
+ <%close%>
transitivity*{<%side%>} { <%variable%> <@ <%loop%>.main(<%arguments%>); }; <%goal%> by inline *; sim.
transitivity*{<%side%>} { <%variable%> <@ <%draw%>.main(<%arguments%>); }; <%goal%> by call <%equiv%>; skip => |>; smt().
transitivity*{<%side%>} { <%variable%> <$ <%law%>; }; <%goal%> by inline *; sim.
conseq (: <%pre%> ==> _); ~-1: by move=> |>; smt().
<%rest%>
