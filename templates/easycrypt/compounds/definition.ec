op <%name%><%parameters%> : <%type%> distr = Compounds.<%form%> <%arguments%>.
