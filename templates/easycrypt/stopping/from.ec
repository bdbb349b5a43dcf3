<%#general%>move=> <%names%>; <%/general%><%#frame%>case=> ->; <%/frame%>apply (Stopping.<%family%>_from (<%known%>) <%guard%> (<%round_law%>) (<%exit_law%>) <%value%>); 1..<%#counted%>3<%/counted%><%^counted%>2<%/counted%>: exact eq_refl.
+ move=> pre.
  <%round%>
move=> pre.
<%exit%>
