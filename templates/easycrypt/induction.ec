<%#induction%>
move=><%outer%> <%subject%>; <%#general%>move:<%outer%>; <%/general%><%#on_list%>elim: <%subject%> => [|<%head%> <%subject%>]<%/on_list%><%^on_list%>elim/natind: <%subject%> => <%subject%><%/on_list%>.
+ <%base%>
<%/induction%>
<%rest%>
