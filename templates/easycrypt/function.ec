op <%name%><%parameters%> : <%type%><%#defined%> = <%body%><%/defined%>.
