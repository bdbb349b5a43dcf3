<%entry%>
+ by apply (Maximal.coupled_maximally _ _ _ _ _ <%laws%>); rewrite /Maximal.possible; clear => /=; smt().
<%after%>
