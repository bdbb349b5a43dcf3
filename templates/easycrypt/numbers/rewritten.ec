rewrite <%#once%>1<%/once%>?<%#inverts%>(Inverses.as_inverse _ _ <%name%>)<%/inverts%><%^inverts%><%name%><%/inverts%>.
