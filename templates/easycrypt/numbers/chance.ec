have <%name%> : Pr[<%run%> : <%event%>] <= <%bound%>.
+ apply (Chances.chance_via _ _ _ (<%left%> <%event1%> pre)).
  by apply (<%chances_of%>.chance_bound <%product%> <%input%> &m <%starts%> <%event1%> <%ending%> _ <%sign%>); [split | clear; smt()].
<%#reversed%>
have <%whole%> : Pr[<%run%> : <%event%>] = 1%r - Pr[<%run%> : <%wanted%>] by rewrite Pr[mu_not] (<%ends%> pre).
<%/reversed%>
