local clone <%theory%> as <%name%> with <%types%>.
