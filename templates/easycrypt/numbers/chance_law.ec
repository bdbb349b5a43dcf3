have <%name%> : <%formula%>.
+ suff at_each : <%premise%>.
  + apply (chance_law <%distribution%> <%events%>); first by move=> <%sample%>; move: (at_each <%sample%>); clear => /=; smt().
<%#chances%>
    <%#more%>+ <%/more%>exact <%why%>.
<%/chances%>
  <%reason%>
