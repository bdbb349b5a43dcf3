<%callees%>
apply (<%theory%>.reweigh <%product%> <%program1%> <%program2%> &m <%input%> <%input1%> <%input2%> <%event%> <%subject%> <%outcome%> <%weight%>).
+ <%sign%>
+ by conseq (<%led1%>); move: pre => |>; smt().
by conseq (<%led2%>) => |>; smt().
