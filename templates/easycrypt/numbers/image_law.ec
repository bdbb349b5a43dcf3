have <%name%> : <%formula%>.
+ suff : <%premise%> by clear => covered; apply (Images.image_law <%values%> <%members%> <%image%>)<%#sourced%> => counted within; exists (<%source%> counted); move: (covered counted) within; clear => /=<%/sourced%>; smt().
  <%reason%>
