apply (Averaging.<%lemma%> <%law%> <%ends%> <%terms%> <%means%>) => <%index%>; beta.
<%rest%>
