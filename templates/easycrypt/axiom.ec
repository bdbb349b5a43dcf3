axiom <%name%> : <%formula%>.
