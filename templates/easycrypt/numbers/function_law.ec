<%^conditional%>
have <%name%> : <%formula%> by exact (<%law%>).
<%/conditional%>
<%#conditional%>
have <%name%> : <%formula%>.
+ apply (<%law%> _); change (<%premise%>).
  <%reason%>
<%/conditional%>
