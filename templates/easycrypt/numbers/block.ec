<%#code%>wp; skip<%/code%><%^code%>move<%/code%> => &hr; <%#guarded%>rewrite provided_guard; <%/guarded%>apply (under_block <%mean%>) => <%#guarded%>pre<%/guarded%><%^guarded%>-[pre at_most]<%/guarded%>.
+ <%^guarded%>apply (RealOrder.ler_trans _ _ _ _ at_most); <%/guarded%><%compare%>
beta zeta.
<%runs%>
