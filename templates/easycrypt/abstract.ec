type <%name%>.
