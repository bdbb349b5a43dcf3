apply (Averaging.<%lemma%> <%law%> <%arguments%>).
+ <%first%>
<%rest%>
