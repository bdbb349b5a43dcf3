<%local%>op <%name%><%parameters%> : <%type%> distr = dtable <%rows%>.
