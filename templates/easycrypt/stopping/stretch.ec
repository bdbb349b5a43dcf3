apply (Stopping.tends_block <%mean%>).
+ <%compare%>
<%runs%>
