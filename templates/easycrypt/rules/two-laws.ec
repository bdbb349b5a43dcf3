have <%laws%> : Maximal.given <%distributions%> <%masses%>.
+ apply Maximal.given_by.
<%#sides%>
  + by apply <%lossless%>; move: <%proper%>; clear; smt().
  + by move=> <%value%>; beta; rewrite <%mass%> //; move: <%proper%>; clear; smt().
<%/sides%>
