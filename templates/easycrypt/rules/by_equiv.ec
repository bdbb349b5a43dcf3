<%^flipped%>byequiv <%equiv%><%/flipped%><%#flipped%>byequiv => //; symmetry; conseq <%equiv%><%/flipped%> => |>; <%smt%>
