by wp; skip => &hr; apply <%#taken%>branch_then<%/taken%><%^taken%>branch_else<%/taken%>.
