move=> <%sample%>; beta<%#group%>; rewrite product<%size%>_support product<%size%>_mass<%/group%>.
<%#facts%>
have := <%support%>; have := <%mass%>.
<%/facts%>
by clear; smt().
