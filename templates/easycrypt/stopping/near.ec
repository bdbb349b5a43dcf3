change (<%claim%> /\ <%#final%>true<%/final%><%^final%><%square%> <= <%square%><%/final%>); split; last by [].
<%move%>
