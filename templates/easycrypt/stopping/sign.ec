<%#general%>move=> <%names%>; <%/general%><%#frame%>case=> ->; <%/frame%>change ((<%known%>) => 0%r <= <%value%>) => pre.
<%sign%>
