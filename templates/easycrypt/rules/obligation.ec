<%#plain%>
have <%name%>: <%formula%> by <%smt%>.
<%/plain%>
<%^plain%>
have <%name%>: <%formula%>.
+ <%steps%>
<%/plain%>
