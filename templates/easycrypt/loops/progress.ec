apply (<%theory%>.makes_progress <%round%> <%pause%>); first by move=> ?; proc; skip.
+ <%#right%>symmetry; <%/right%>proc.
  <%kept%>
move=> <%context%> <%before%>; proc.
<%legs%>
