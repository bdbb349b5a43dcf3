move=> <%names%>; beta => pre.
<%close%>
