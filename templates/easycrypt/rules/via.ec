transitivity <%middle%>.main
  (<%pre1%> ==> <%post1%>)
  (<%pre2%> ==> <%post2%>).
+ move=> &1 &2 pre.
  <%obligations%>
  move=> *; <%#has_inputs%>exists <%arguments%>; <%/has_inputs%>move: pre => |>; <%smt%>.
+ <%finish%>
+ exact <%first%>.
exact <%second%>.
