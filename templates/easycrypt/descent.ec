op [smt_opaque] <%name%><%parameters%> : <%type%> = Recursion.fixed <%fixed%> <%arguments%>.
