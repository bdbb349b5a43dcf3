apply Balance.runs_end; beta iota; split; first by move: <%known%>; clear; smt().
