<%entry%>
+ have possible : forall <%value%>, <%value%> \in <%target%> <=> <%support%>.
  + by move=> <%value%>; rewrite <%#range%>supp_dinter<%/range%><%^range%>/support <%mass%><%/range%>; move: <%proper%>; clear; smt().
  apply (Pairing.coupled_<%direction%> <%map%>); first exact <%lossless%>.
  + move=> <%sample%>; rewrite possible <%#counted%>supp_dinter<%/counted%><%^counted%>/support<%/counted%>; move: (<%into%> <%sample%>); clear => /=; smt().
  <%#listed%>case<%/listed%><%^listed%>move=> <%value%><%/listed%>.
<%#preimages%>
  <%#more%>+ <%/more%>rewrite possible => drawn; apply (Pairing.chance_within <%event%> <%chance%>); [by clear => /=; smt() | exact <%measure%> |];
      <%#sized%>apply Pairing.range_share<%/sized%><%^sized%>rewrite <%mass%><%/sized%>; move: <%fact%> <%propers%> drawn; clear; smt().
<%/preimages%>
<%after%>
