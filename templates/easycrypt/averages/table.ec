by apply (Rows.mean_table <%rows%>); [move: <%proper%> | ]; clear => /=; (exact eq_refl || smt()).
