apply (Chances.distance_via _ _ _ _ _ (<%left%> <%event1%> pre) (<%right%> <%event2%> pre)).
by apply (<%chances_of%>.distance_bound <%product%> <%input%> &m <%starts%> <%joint1%> <%joint2%> <%ending%> _ <%sign%>); [split | clear; smt()].
