<%entry%>
+ by apply (Pairing.coupled_in_order _ _ _ _ _ <%proper1%> <%proper2%>); clear => /=; smt().
<%after%>
