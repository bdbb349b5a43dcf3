transitivity*{2} {
  <%start_code%>
  <%counter%> <- <%first%>;
  while (<%counter%> <> <%last%>) {
    <%round_code%>
    <%counter%> <- <%counter%> <%stride%> 1;
  }
}; last first.
+ transitivity*{1} { <%state%> <@ <%theory%>.Loop.run(<%start%>, <%round%>, <%first%>, <%last%>, <%down%>); }.
  + inline *; wp.
    while (<%state%>{1} = loop'state{2} /\ <%counter%>{1} = loop'counter{2} /\ loop'round{2} = <%round%> /\ loop'last{2} = <%last%> /\ loop'down{2} = <%down%>).
    + by wp <%round_length%> 1; rndsem*{1} 0; auto => |>.
    by wp <%start_length%> 6; rndsem*{1} 0; auto => |>.
  transitivity*{2} { <%state%> <@ <%theory%>.Loop.draw(<%last_law%>); }; last by inline *; auto => |>.
  by call (<%theory%>.carried <%laws%> <%start%> <%round%> <%first%> <%last%> <%down%> <%ordered%> (<%starts%> pre) (<%keeps%> pre)); skip => |>.
while (<%invariant%>).
+ <%in_step%>
