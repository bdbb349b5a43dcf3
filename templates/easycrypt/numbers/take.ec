have [<%variable%> <%name%>] : <%formula%>.
+ <%reason%>
