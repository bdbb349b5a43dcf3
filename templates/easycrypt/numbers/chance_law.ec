have <%name%> : <%formula%>.
+ suff at_each : <%premise%>.
  + have := Unknowns.chance_law <%distribution%> <%events%> <%values%> _ _ _ _ _; first by move=> <%sample%>; move: (at_each <%sample%>); clear => /=; smt().
<%#chances%>
    + exact <%why%>.
<%/chances%>
    by clear; smt().
  <%reason%>
