wp; skip => &hr; apply (likely_block <%enough%>).
+ beta iota => pre.
  <%close%>
<%runs%>
