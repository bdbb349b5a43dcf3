op <%#hidden%>[smt_opaque] <%/hidden%><%name%><%parameters%> : <%type%><%#defined%> = <%body%><%/defined%>.
