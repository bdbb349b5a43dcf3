<%#transfers%>
apply (Chances.distance_via _ _ _ _ _ (<%left%> <%event1%> pre) (<%right%> <%event2%> pre)).
<%/transfers%>
<%^transfers%>
apply (Chances.distance_via _ Pr[<%product_run%> : <%happens1%>] _ Pr[<%product_run%> : <%happens2%>]).
+ by apply/eq_sym; byequiv <%left_equiv%> => //; move: pre => |>; smt().
+ by apply/eq_sym; byequiv <%right_equiv%> => //; move: pre => |>; smt().
<%/transfers%>
by apply (<%chances_of%>.distance_bound <%product%> <%input%> &m <%starts%> <%joint1%> <%joint2%> <%ending%> _ <%sign%>); [<%#framed%>do ?(assumption || <%/framed%>split<%#framed%>)<%/framed%> | clear; smt()].
