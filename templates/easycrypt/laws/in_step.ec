<%#draws%>wp; rnd; <%/draws%>wp; <%#follows%>conseq (: _ ==> <%middle%>); try by move=> &1 &2<%/follows%><%^follows%>skip =><%/follows%> |>; <%#counts%>move: <%counting%>; <%/counts%>clear; smt().
