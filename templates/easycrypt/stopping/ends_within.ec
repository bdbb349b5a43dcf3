change (`|<%value%>| <= <%limit%> + 1%r).
<%size%>
