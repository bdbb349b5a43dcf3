<%#both%>if; first by move=> |>; smt()<%/both%><%^both%>if{1}<%/both%>.
+ <%first%>
<%rest%>
