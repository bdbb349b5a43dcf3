local type <%name%> = <%type%>.
