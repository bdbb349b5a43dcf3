<%#congruence%>
have <%name%> := Division.modulo_same <%pair%> <%modulus%> <%offset%> <%parts%> _; first by move=> //=; ring.
<%/congruence%>
<%^congruence%>
have <%name%> := Division.modulo_law <%modulus%> <%offset%> <%parts%>; rewrite /= in <%name%>.
<%/congruence%>
