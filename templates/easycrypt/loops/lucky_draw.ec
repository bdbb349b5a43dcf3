<%#idle%>
beta zeta; apply Luck.likely_anyway => <%sample%>.
<%/idle%>
<%^idle%>
beta zeta; apply (<%#each%>Luck.likely_each<%/each%><%#some%>Luck.likely_some<%/some%><%#among%>Luck.likely_among <%samples%><%/among%> <%masses%> <%after%>)<%^each%>; first done<%/each%>.
+ move=> lucky <%sample%>; beta; rewrite <%mass%>; move: lucky; clear; smt().
+ by clear => /=; smt().
move=> <%sample%>.
<%/idle%>
<%rest%>
