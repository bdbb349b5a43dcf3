<%#binds%>
move=><%variables%>.
<%/binds%>
<%#laws%>
<%#congruence%>
have := modulo_same <%pair%> <%modulus%> <%offset%> <%parts%> _; first by move=> //=; ring.
<%/congruence%>
<%^congruence%>
have /= := modulo_law <%modulus%> <%offset%> <%parts%>.
<%/congruence%>
<%/laws%>
<%#divisions%>
have := division_law <%arguments%>.
<%/divisions%>
<%#cleared%><%^bare%>move:<%used%>; <%/bare%><%#hides%>move:<%hidden%>; <%/hides%>clear; <%#widens%>rewrite ?(fromintD, fromintM, fromintN); <%/widens%><%/cleared%><%smt%>.
