have <%name%> : <%formula%>.
+ <%reason%>
