apply <%#exact%>mean_if<%/exact%><%^exact%>under_if<%/exact%> => <%name%>.
+ <%first%>
<%rest%>
