<%#plain%>
have : <%formula%> by <%smt%>.
<%/plain%>
<%^plain%>
have : <%formula%>.
+ <%steps%>
<%/plain%>
