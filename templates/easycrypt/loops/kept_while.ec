while <%bound%>; [by move=> &hr; apply Luck.likely_guard | | by skip].
<%first%>
