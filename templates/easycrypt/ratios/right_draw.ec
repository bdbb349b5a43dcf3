<%as_call%>
by wp; call <%theory%>.on_right; skip => |>; smt().
