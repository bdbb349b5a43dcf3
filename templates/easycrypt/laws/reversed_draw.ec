<%is_proper%>
apply (Balance.back_draw <%value%>); [exact (<%mass%> <%image%> <%proper%>) | beta iota].
