local abbrev [-printing] <%name%><%parameters%> = <%body%>.
