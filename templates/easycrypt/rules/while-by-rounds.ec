seq <%loop%> : (<%finished%>).
+ <%repeated%>
  exlim <%context_value%> => <%context%>.
  have all_rounds := <%theory%>.by_rounds <%round%> <%pause%> <%reasons%> <%context%> _ _ _ _ _.
  + by sim.
  + by move=> ?; proc; skip.
  + <%#right%>symmetry; <%/right%>proc.
    <%kept%>
  + <%sign%>
  + move=> <%other%> <%limit%>; proc.
    <%mean%>
  by call{<%side%>} all_rounds; clear all_rounds; skip => |>; smt().
<%rest%>
