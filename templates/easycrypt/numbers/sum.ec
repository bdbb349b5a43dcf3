<%local%>op [smt_opaque] <%name%><%parameters%> : <%type%> = <%kind%> <%ends%> <%body%>.
