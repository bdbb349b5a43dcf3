if (<%test%>) {
  <%first%>
<%#both%>
} else {
  <%second%>
<%/both%>
}
