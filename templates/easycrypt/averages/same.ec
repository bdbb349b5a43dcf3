apply (Averaging.same <%law%> <%number%> <%other%>); first by clear => <%sample%> /=; smt(<%laws%>).
<%rest%>
