transitivity <%middle%>.main
<%#is_left%>
  (<%alike%>)
  (<%pre%> ==> <%post%>).
<%/is_left%>
<%^is_left%>
  (<%pre%> ==> <%post%>)
  (<%alike%>); last first.
+ <%same%>
<%/is_left%>
+ by move=> &1 &2 pre; <%#has_inputs%>exists arg{<%side%>}; <%/has_inputs%>have := <%is_proper%>; move: pre => |>.
+ by move=> |>; smt().
<%#is_left%>
+ <%same%>
<%/is_left%>
