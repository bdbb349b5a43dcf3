<%#general%>move=> <%names%>; <%/general%>apply Stopping.steady_by_squares.
+ <%drift%>
<%squares%>
