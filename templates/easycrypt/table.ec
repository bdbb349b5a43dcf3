<%local%>op <%name%><%parameters%> : <%type%> distr = <%qualifier%>dtable <%rows%>.
