have <%name%> : <%formula%>.
+ suff : <%premise%> by clear => covered; apply (image_law <%values%> <%members%> <%image%>); smt().
  <%reason%>
