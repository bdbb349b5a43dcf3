rewrite <%names%>.
<%rest%>
