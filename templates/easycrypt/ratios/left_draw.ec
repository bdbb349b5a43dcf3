seq 1 <%count%> : (Charges.aside (<%drawn%>)).
+ seq 0 0 : (Charges.aside (#pre)); first by skip => &1 &2 pre; exact pre.
  <%as_call%>
  rewrite /Charges.aside.
  ecall (<%theory%>.on_left <%arguments%>).
  skip => &1 &2 pre; split=> [|_]; last by move: pre => |>; smt().
<%#copies%>
  have -> : <%copy%> = <%ghost%> by move: pre => |>; smt().
<%/copies%>
  <%proper%>
  beta iota; split; [done | split].
  + <%one_to_one%>
  split; last by move: pre => |>; smt().
  <%priced%>
rewrite /Charges.aside; wp; <%after%>
