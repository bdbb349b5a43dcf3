<%#conditional%>
have holds : <%pre%>.
+ <%required%>
<%/conditional%>
exact (<%lemma%> &m<%arguments%><%#conditional%> holds<%/conditional%>).
