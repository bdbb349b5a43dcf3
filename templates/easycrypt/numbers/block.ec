<%#code%>wp; skip<%/code%><%^code%>move<%/code%> => &hr; <%#guarded%>rewrite Potentials.provided_guard; <%/guarded%>apply (Potentials.under_block <%mean%>); beta => <%#guarded%>pre<%/guarded%><%^guarded%><%#frame%>-[? +] <%/frame%>-[pre at_most]<%/guarded%>; beta zeta.
+ <%^guarded%>apply (RealOrder.ler_trans _ _ _ _ at_most); <%/guarded%><%compare%>
<%#frame%>
have fixed : <%equation%> by smt().
rewrite ?fixed; move: fixed => ?.
<%/frame%>
<%runs%>
