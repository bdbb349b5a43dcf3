<%#general%>move=> <%names%>; <%/general%><%#frame%>case=> ->; <%/frame%>apply (Rounds.falls_from (<%known%>) (<%law%>) <%potential%>); 1,2: exact eq_refl.
<%#loop%>
apply Rounds.falls_guard => pre.
+ <%round%>
<%/loop%>
<%^loop%>
move=> pre.
<%/loop%>
<%exit%>
