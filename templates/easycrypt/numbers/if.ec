seq <%through%> : (<%after%>); last by wp; skip.
seq <%before%> : (<%branching%>); last first.
+ if.
  + <%first%>
  <%second%>
<%rest%>
