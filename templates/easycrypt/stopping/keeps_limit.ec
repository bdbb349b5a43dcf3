by change (<%after%> <= <%before%>); apply <%#loop%>RealOrder.lerr<%/loop%><%^loop%>Stopping.larger_second<%/loop%>.
