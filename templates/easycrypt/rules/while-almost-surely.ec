seq <%loop%> : (<%finished%>).
+ <%repeated%>
  exlim <%context_value%> => <%context%>.
  have all_rounds := <%theory%>.runs_alone <%round%> <%reasons%> <%context%> _ _.
  + <%within%>
  + <%progress%>
  by call{<%side%>} all_rounds; clear all_rounds; skip => |>; smt().
<%rest%>
