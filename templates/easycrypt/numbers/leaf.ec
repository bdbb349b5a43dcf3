<%#absurd%>
suff : false by done.
<%/absurd%>
<%reminders%>
<%#used%>move: <%names%>; <%/used%>clear; <%#divides%>rewrite<%#divisors%> -?(recipE <%divisor%>)<%/divisors%>; <%/divides%><%smt%>.
