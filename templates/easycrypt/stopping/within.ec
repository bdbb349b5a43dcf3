<%#general%>move=> <%names%>; <%/general%><%#frame%>case=> ->; <%/frame%>change ((<%known%>) => `|<%value%>| <= <%limit%> + 1%r) => pre.
<%#loop%>
<%size%>
<%/loop%>
<%^loop%>
exact Stopping.size_first.
<%/loop%>
