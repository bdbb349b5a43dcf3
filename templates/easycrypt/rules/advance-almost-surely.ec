seq 1 1 : (<%finished%>).
+ <%repeated1%>
  <%repeated2%>
  have all_rounds := <%theory%>.out_of_step <%round1%> <%round2%> <%pause1%> <%pause2%> <%relations%> <%reasons1%> <%reasons2%> _ _ _ _ _ _ _ _ _ _.
  + <%close%>
  + <%within1%>
  + <%progress1%>
  + <%within2%>
  + <%progress2%>
  + by move=> ?; proc; skip.
  + by move=> ?; proc; skip.
  + proc.
    <%left%>
  + proc.
    <%right%>
  + proc.
    <%both%>
  by call all_rounds; clear all_rounds; skip => |>; smt().
<%rest%>
