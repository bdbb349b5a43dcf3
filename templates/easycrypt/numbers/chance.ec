have <%name%> : Pr[<%run%> : <%event%>] <= <%bound%>.
+ apply (Chances.chance_via _ _ _ (<%left%> <%event1%> pre)).
<%#signed%>
  <%signed_mean%>
  by rewrite (its_chances <%event1%>); apply (Rounds.chance_bound _ _ _ _ its_mean); clear; smt().
<%/signed%>
<%^signed%>
  by apply (<%chances_of%>.chance_bound <%product%> <%input%> &m <%starts%> <%event1%> <%ending%> _ <%sign%>); [<%#framed%>do ?(assumption || <%/framed%>split<%#framed%>)<%/framed%> | clear; smt()].
<%/signed%>
<%#reversed%>
have <%whole%> : Pr[<%run%> : <%event%>] = 1%r - Pr[<%run%> : <%wanted%>] by rewrite Pr[mu_not] (<%ends%> pre).
<%/reversed%>
