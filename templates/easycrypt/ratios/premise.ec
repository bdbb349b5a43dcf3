+ <%script%>
