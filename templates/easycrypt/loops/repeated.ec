transitivity*{<%side%>} { while (<%test%>) { <%assigned%><%round%>.main(<%arguments%>); } }; <%goal%> by inline *; sim.
transitivity*{<%side%>} { <%assigned%><%theory%>.Repeated(<%round%>).main(<%guard%>, <%state%>); }<%#right%>; last first<%/right%>.
+ inline <%theory%>.Repeated(<%round%>).main; wp.
  while (loop_state{<%new%>} = <%old_state%> /\ loop_guard{<%new%>} = <%guard%>); last by wp; skip => |>.
  by call (: ={arg} ==> ={res}); [sim | skip => |>; smt()].
