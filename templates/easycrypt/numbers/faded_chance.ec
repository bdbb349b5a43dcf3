have <%fact%> : 1%r - <%first_bound%> <= Pr[<%run%> : <%wanted%>].
+ have -> := <%staged%> <%arguments%> <%happens%>.
  by apply (<%name%> &m <%values%> (<%first_values%>)); move: pre => |>; smt().
