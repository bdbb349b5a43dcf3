<%#absurd%>suff // : false; <%/absurd%><%#used%>move: <%names%>; <%/used%>clear; <%#divides%>rewrite<%#divisors%> ?(Signs.hide <%divisor%>)<%/divisors%>; <%/divides%><%smt%>.
