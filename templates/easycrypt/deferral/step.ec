seq <%own%> <%client%> : (<%after%>).
+ <%script%>
