apply/<%parts%><%index%>; beta<%#brief%>; <%reason%><%/brief%><%^brief%>.<%/brief%>
<%^brief%>
<%#restated%>
change (<%claim%>).
<%/restated%>
<%rest%>
<%/brief%>
