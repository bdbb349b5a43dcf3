<%enter%>
<%obligations%>
do 2?(split=> [|_]);
    ~-1: (<%#paired%>move=> <%right%>; <%/paired%>move:<%right_facts%> pre => |>; <%smt%>).
move=> <%last%>; move:<%last_facts%> pre => |>; <%smt%>.
