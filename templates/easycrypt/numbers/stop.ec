apply Potentials.under_end<%#final%><%#bounded%>; first by clear; smt()<%/bounded%><%/final%><%^bounded%>; <%#final%>1,<%/final%>2: by apply RealOrder.lerr || (clear; smt())<%/bounded%>.
<%^final%>
+ move=> holds; <%sign%>
<%/final%>
<%#bounded%>
+ <%bound%>
<%/bounded%>
<%known%>
