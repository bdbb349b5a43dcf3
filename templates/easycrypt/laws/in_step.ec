<%#draws%>wp; rnd; <%/draws%>wp; <%#follows%>conseq (: _ ==> <%middle%>); first by move=><%/follows%><%^follows%>skip =><%/follows%> |>; <%#counts%>move: <%counting%>; <%/counts%>clear; smt().
