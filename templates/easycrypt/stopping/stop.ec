apply Stopping.tends_place; [<%^bounded%>by apply RealOrder.lerr || (clear; smt())<%/bounded%> | | <%^arrives%>by []<%/arrives%>].
<%#bounded%>
+ change (<%value%> <= <%mean%>).
  <%bound%>
<%/bounded%>
<%#arrives%>
+ <%good%>
change (<%known%>).
<%arrival%>
<%/arrives%>
<%^arrives%>
<%good%>
<%/arrives%>
