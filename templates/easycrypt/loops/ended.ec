seq 0 0 : (<%finished%>).
+ <%close%>
by rcondf{1} 1 => [&m|]; [|rcondf{2} 1 => [&m|]]; skip => |>; smt().
