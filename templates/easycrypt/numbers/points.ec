apply (<%theory%>.close_points <%program%> &m <%input1%> <%input2%> <%state1%> <%state2%> <%mean%>); 1,2: by proc; auto => |>; smt().
+ <%sign%>
+ <%compare%>
+ beta iota; apply RealOrder.lerr || (clear; smt()).
beta iota.
<%known%>
