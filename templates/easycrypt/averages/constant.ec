exact (Averaging.constant <%law%> <%value%> <%whole%>).
