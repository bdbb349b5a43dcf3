have <%hypothesis%> : <%predicate%> <%laws%>.
+ rewrite /<%predicate%> => <%inputs%><%outcome%> holds; rewrite <%chances%>.
  exact (<%theorem%> &m <%inputs%><%#on_sets%>(pred1 <%outcome%>)<%/on_sets%><%^on_sets%><%outcome%><%/on_sets%><%#conditional%> holds<%/conditional%>).
