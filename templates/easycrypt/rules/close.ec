<%#opener%><%tactic%> => <%/opener%><%^opener%>move=> <%/opener%>|>; <%smt%>.
