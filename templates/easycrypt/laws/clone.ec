local clone <%theory%>.Of_types as <%name%> with <%#types%><%comma%>type <%role%> <- <%type%><%/types%>.
