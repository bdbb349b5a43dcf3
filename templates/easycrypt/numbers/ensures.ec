have <- : Pr[<%product_run%> : false] = 0%r by rewrite Pr[mu_false].
by apply/eq_sym; byequiv <%left_equiv%> => //; move: pre => |>; smt().
