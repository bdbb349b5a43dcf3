<%entry%>
+ apply (Maximal.coupled_<%which%> _ _ _ _ _ _ <%laws%>); first by move: pre; clear; smt().
  by rewrite /Maximal.possible; clear => /=; smt().
<%after%>
