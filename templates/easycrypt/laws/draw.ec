<%is_proper%>
apply (Balance.runs_draw <%masses%>); [exact (<%lossless%> <%proper%>) | by move=> <%sample%>; exact (<%mass%> <%sample%> <%proper%>) | ].
move=> <%sample%> <%drawn%>; have <%possible%> : <%supported%> by apply/(<%support%> <%sample%> <%proper%>).
clear <%drawn%>; beta iota.
