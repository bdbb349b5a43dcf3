<%#general%>move=><%names%>; <%/general%><%#existence%>have ? := <%exists%> <%arguments%>; <%/existence%>have stated := <%lemma%> <%arguments%>.
by exact stated || (have := stated => -[#] *; do !split; assumption) || (do !(assumption || split)).
