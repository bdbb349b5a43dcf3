apply Potentials.under_end<%#final%>; first by clear; smt()<%/final%><%^bounded%><%^final%>; 2: by apply RealOrder.lerr || (clear; smt())<%/final%><%/bounded%>.
<%^final%>
+ move=> holds; <%sign%>
<%/final%>
<%#bounded%>
+ <%bound%>
<%/bounded%>
<%^bounded%>
<%#final%>
+ apply RealOrder.lerr || (clear; smt()).
<%/final%>
<%/bounded%>
<%known%>
