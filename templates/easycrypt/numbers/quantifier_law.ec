have <%name%> : <%formula%>.
<%#general%>
+ by move=> <%given%>; exact (<%given%> <%values%>).
<%/general%>
<%^general%>
+ by move=> <%given%>; exists <%values%>.
<%/general%>
