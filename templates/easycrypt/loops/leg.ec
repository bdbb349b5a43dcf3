wp; skip => &hr; apply (Luck.likely_block <%enough%>).
+ beta iota => pre.
  <%close%>
<%runs%>
