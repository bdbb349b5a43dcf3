have <%name%> := <%law%> <%arguments%>.
