seq 1 <%count%> : (<%drawn%>).
+ <%as_call%>
  ecall (<%theory%>.on_left <%arguments%>).
  skip => &1 &2 pre; split=> [|_]; last by move: pre => |>; smt().
  <%proper%>
  split; [done | split].
  + <%one_to_one%>
  split; last by move: pre => |>; smt().
  <%priced%>
wp; <%after%>
