apply (Charges.<%lemma%>) => <%sample%>.
move: <%hypothesis%>; rewrite /<%predicate%> => stated; apply (stated <%arguments%>); clear stated.
<%required%>
