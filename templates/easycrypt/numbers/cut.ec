<%#brief%>
have <%name%>: <%formula%> by <%reason%>
<%/brief%>
<%^brief%>
have <%name%>: <%formula%>.
+ <%reason%>
<%/brief%>
