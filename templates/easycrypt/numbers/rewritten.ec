rewrite <%#once%>1<%/once%>?<%name%>.
