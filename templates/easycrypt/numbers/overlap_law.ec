<%^alike%>
have <%name%> : <%formula%> by exact (Overlaps.overlap_within <%laws%>).
<%/alike%>
<%#alike%>
have <%name%> : <%formula%>.
+ split; first exact (Overlaps.overlap_within <%laws%>).
  by clear => *; apply (Overlaps.overlap_same <%laws%> (<%lossless%>)); smt().
<%/alike%>
