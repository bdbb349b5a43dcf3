apply Rounds.falls_<%#final%>end<%/final%><%^final%>stop<%/final%>.
<%#bounded%>
+ change (<%value%> <= <%mean%>).
  <%bound%>
<%/bounded%>
<%^bounded%>
+ by apply RealOrder.lerr || (clear; smt()).
<%/bounded%>
<%^final%>
change ((<%known%>) /\ Rounds.lower <%rank%> <%before%>); split; last first.
+ <%#same%>apply Rounds.lower_later; <%/same%>apply Rounds.lower_here; first done.
  <%falls%>
<%arrival%>
<%/final%>
