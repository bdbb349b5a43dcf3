apply under_end.
<%#final%>
+ clear; smt().
<%/final%>
<%^final%>
+ move=> holds; <%sign%>
<%/final%>
<%#bounded%>
+ <%bound%>
<%/bounded%>
<%^bounded%>
+ apply RealOrder.lerr || (clear; smt()).
<%/bounded%>
<%known%>
