op <%name%><%parameters%> : <%type%> =
  with <%list%> = [] => <%if_empty%>
  with <%list%> = <%head%> :: <%tail%> => <%otherwise%>.
