<%#introduces%>
move=><%names%>.
<%/introduces%>
<%facts%>
<%rest%>
