<%is_proper%>
<%#must_be_whole%>
apply Stopping.tends_proper; first by apply <%whole%>.
<%/must_be_whole%>
apply (<%average%> _ <%value%>) => [|<%sample%> _].
+ by apply (Breaks.laplace_average [<%breaks%>] _ _ _ _ <%proper_name%>) => [<%sample%>|]; clear => /=; <%smt%>.
beta zeta.
<%rest%>
