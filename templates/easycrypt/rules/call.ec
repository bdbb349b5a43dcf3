call <%equiv%>; <%rest%>
