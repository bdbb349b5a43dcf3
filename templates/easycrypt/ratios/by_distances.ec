apply Charges.by_ratio => <%sample%>; beta => possible<%#group%>; rewrite !product<%size%>_mass<%/group%>.
<%#parts%>
apply Laplace.<%#group%>first_<%/group%>moved; [exact <%proper%> | by move: possible; clear; smt() |].
<%/parts%>
by <%#group%>apply Laplace.none_moved; <%/group%>clear => /=; smt().
