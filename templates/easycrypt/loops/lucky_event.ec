beta zeta; apply (Luck.likely_event <%after%> <%chance%>); [done | exact eq_refl | by clear; smt() |].
move=> <%sample%>.
<%rest%>
