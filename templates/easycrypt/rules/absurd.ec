<%close%>
