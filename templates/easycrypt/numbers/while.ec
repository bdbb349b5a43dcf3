wp; while (<%stop%>).
+ <%exit%>
+ <%round%>
<%rest%>
