<%#absurd%>suff // : false; <%/absurd%><%#used%>move: <%names%>; <%/used%>clear; <%opaque%><%#divides%>rewrite<%#divisors%> ?(Signs.hide <%divisor%>)<%/divisors%>; <%/divides%><%smt%>.
