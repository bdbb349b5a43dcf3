apply (Rounds.falls_block <%mean%>).
+ <%compare%>
<%runs%>
