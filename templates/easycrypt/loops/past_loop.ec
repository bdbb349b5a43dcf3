seq <%through%> : <%bound%>; last first.
+ <%after%>
seq <%before%> : <%bound%>; last first.
+ <%inner%>
<%rest%>
