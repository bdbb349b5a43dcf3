<%^is_left%>symmetry; <%/is_left%>conseq <%same_results%><%#reads_table%> (: true ==> <%returns%>) (: true ==> true)<%/reads_table%> => //; try (move=> &1 &2; smt()).
<%#reads_table%>
by proc; conseq (: _ ==> true).
<%/reads_table%>
