op <%name%> : <%type%> distr.
axiom <%lossless%><%arguments%> : is_lossless <%applied%>.
