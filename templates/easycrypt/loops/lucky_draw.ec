<%#idle%>
beta zeta; apply likely_anyway => <%sample%>.
<%/idle%>
<%^idle%>
beta zeta; apply (<%#each%>likely_each<%/each%><%#some%>likely_some<%/some%><%#among%>likely_among <%samples%><%/among%> <%masses%> <%after%>)<%^each%>; first done<%/each%>.
+ move=> lucky <%sample%>; beta; rewrite <%mass%>; move: lucky; clear; smt().
+ by clear => /=; smt().
move=> <%sample%>.
<%/idle%>
<%rest%>
