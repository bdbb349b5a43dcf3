have <%name%> : 0%r <= <%bound%>.
+ <%proof%>
