local abbrev <%name%><%parameters%> = <%body%>.
