seq 1 0 : (<%goes_on%> = <%guard%> /\ <%tested%>).
+ by ecall{1} (<%test%>); skip => |>; smt().
seq 1 1 : (#pre /\ !<%goes_on%>).
+ while (#pre); last by skip => |>; smt().
  seq 1 0 : (<%entered%>).
  + wp; <%enter%>
  seq <%lengths%> : (<%invariant%>).
  + <%round%>
  by ecall{1} (<%test%>); skip => |>; smt().
wp; <%leave%>
