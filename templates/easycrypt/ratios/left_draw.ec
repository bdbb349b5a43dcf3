seq 1 <%count%> : (<%drawn%>).
+ conseq (: Charges.aside (#pre) ==> Charges.aside (#post)); ~-1: by move=> *; assumption.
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
wp; <%after%>
