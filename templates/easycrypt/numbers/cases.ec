<%#first_is_brief%>
case: (<%condition%>) => <%name%>; iota; first by <%first%>
<%/first_is_brief%>
<%#last_is_brief%>
case: (<%condition%>) => <%name%>; iota; last by <%last%>
<%/last_is_brief%>
<%#in_full%>
case: (<%condition%>) => <%name%>; iota.
+ <%first%>
<%/in_full%>
