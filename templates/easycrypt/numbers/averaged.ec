<%is_proper%>
<%#must_be_whole%>
apply Stopping.tends_proper; first by apply <%whole%>.
<%/must_be_whole%>
apply (<%step%> _ <%value%>) => [|<%sample%>].
+ <%mean%>
move/(<%support%> <%sample%> <%proper_name%>); beta zeta => <%name%>.
<%rest%>
