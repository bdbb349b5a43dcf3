<%#assigns%>
transitivity*{2} { <%draws%> }; last by <%backwards%>; skip => |>; smt(Charges.point_lossless Charges.point_support).
<%/assigns%>
<%#group%>
transitivity*{2} { <%variables%> <$ <%distribution%>; }; last by rndsem{2} 0; rnd; skip => @/product<%size%> |>.
<%/group%>
<%#calls%>
transitivity*{2} { <%variables%> <@ <%callee_theory%>.Draw.sample(<%distribution%>); }; last by call <%is_draw%>; skip => |>; smt().
<%/calls%>
transitivity*{2} { <%variables%> <@ <%procedure%>(<%distribution%>); }; last by inline *; auto.
