<%#absurd%>
suff : false by done.
<%/absurd%>
<%#inverses%>
have := inverse_law <%divisor%>.
<%/inverses%>
<%laws%>
