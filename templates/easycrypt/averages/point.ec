apply (Averaging.point <%law%> <%number%> <%terms%> <%whole%> (<%mass%> <%proper%>)).
by clear => <%sample%> /=; smt(<%laws%>).
