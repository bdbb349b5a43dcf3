while <%bound%>; [by move=> &hr; apply likely_guard | | by skip].
<%first%>
