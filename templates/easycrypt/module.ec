<%local%>module <%name%> = {
  proc main(<%inputs%>) : <%type%> = {
<%#locals%>
    var <%names%> : <%type%>;
<%/locals%>
    <%body%>
    return <%result%>;
  }
}.
