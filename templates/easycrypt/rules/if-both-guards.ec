seq 0 0 : (#pre /\ <%agree%>).
+ <%close%>
if; first by move=> &1 &2 [].
+ <%first%>
<%rest%>
