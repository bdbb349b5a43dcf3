<%merges%>
rnd<%maps%>; <%rest%>
