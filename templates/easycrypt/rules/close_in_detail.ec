<%enter%>
<%obligations%>
move<%#opener%>: pre <%/opener%>=> |>; <%smt%>.
