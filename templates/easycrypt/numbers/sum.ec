<%local%>op [smt_opaque] <%name%><%parameters%> : <%type%> = <%body%>.
