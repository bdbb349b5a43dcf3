have [<%base%> <%weighed%>] := <%weights%> <%proper%>.
apply (Averaging.weights <%weighting%> <%number%> <%means%> <%weighed%>); beta.
+ <%first%>
<%rest%>
