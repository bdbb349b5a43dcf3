<%^conditional%>
have pre : true by done.
<%/conditional%>
apply (Chances.distance_via _ _ _ _ _ (<%chances%> &m <%inputs1%> <%event%>) (<%chances%> &m <%inputs2%> <%event%>)).
apply (<%theory%>.weighted_coupling <%start%> <%round%> <%finish%> &m <%running%> <%valid%> <%alike%> <%neighbours%> <%steps%> <%distance%> <%rounds%> <%rate%> <%known%> <%measured%> _ _ _ <%counts%> _ <%joins%> <%long%> _ _ _ <%input1%> <%input2%> _ _ _ <%test%> (<%starts%> &m <%inputs1%> <%inputs2%><%#conditional%> pre<%/conditional%>)); 1..3: by sim.
+ by move=> -<%left%> <%right%>; rewrite /<%alike%> /<%rounds%> /<%rate%>; beta iota; clear; smt().
+ clear pre => -<%left%> h1 h2; have <- : Pr[<%nothing%>.main() @ &m : false] = 0%r by rewrite Pr[mu_false].
  by byequiv (<%keeps%> <%followed%>) => //; move: h1 h2; rewrite /<%valid%> /<%running%> /<%rounds%> /<%rate%>; beta iota; clear; smt().
+ clear pre => -<%left%> <%right%> <%length%>; rewrite /<%valid%> /<%running%> /<%neighbours%> /<%rate%>; beta iota => h1 h2 h3 <%#cells%>[<%cell%>] <%/cells%>[-> h4].
  by apply (<%step%> &m <%neighbouring%>); move: h1 h2 h3 h4; clear; smt().
+ by move=> -<%left%> <%right%>; rewrite /<%alike%> /<%distance%>; beta iota; clear; smt().
by move=> -<%left%> <%right%>; rewrite /<%valid%> /<%alike%> /<%distance%> /<%rate%> /<%rounds%>; beta iota; clear; smt().
