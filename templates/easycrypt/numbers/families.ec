have <%known%> : <%worked_out%>.
+ <%arithmetic%>
have <%name%> : forall<%#families%> (<%stand_in%> : <%type%>)<%/families%>,<%#families%> <%stand_in%> = <%mean%> =><%/families%> <%formula%>.
+ move=><%#families%> <%stand_in%><%/families%><%#families%> -><%/families%>; exact <%known%>.
exact (<%name%><%#families%> _<%/families%><%#families%> <%equation%><%/families%>).
