if; first by move=> |>.
+ <%then%>
<%otherwise%>
