section.
<%proofs%>

end section.
