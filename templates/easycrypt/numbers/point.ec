exact <%family%>_point.
