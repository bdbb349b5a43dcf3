have [<%law%> [<%chances%> <%is_draw%>]] := <%theory%>.has_law <%program%> &m <%stated%> <%used%> _.
+ by proc; conseq (: _ ==> <%same%>); (by sim) || (move=> |>; smt()).
