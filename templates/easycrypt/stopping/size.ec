apply (Stopping.size_<%#reversed%>reversed<%/reversed%><%^reversed%>within<%/reversed%> <%limit%>); first by apply RealOrder.lerr || apply Stopping.larger_second.
<%size%>
