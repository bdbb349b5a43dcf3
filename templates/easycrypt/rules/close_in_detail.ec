<%#opener%>
<%tactic%> => &1 &2 pre.
<%/opener%>
<%obligations%>
move<%#opener%>: pre <%/opener%>=> |>; <%smt%>.
