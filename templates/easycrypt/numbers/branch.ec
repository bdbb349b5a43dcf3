by wp; skip => &hr; apply <%#taken%>Potentials.branch_then<%/taken%><%^taken%>Potentials.branch_else<%/taken%>.
