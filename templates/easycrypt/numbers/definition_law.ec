have <%name%> : <%formula%> by <%#equation%>have := <%equation%>; rewrite /Numbers.modulo /Numbers.quotient; <%/equation%>clear => //=; smt().
