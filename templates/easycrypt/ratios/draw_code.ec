(<%samples%>) <@ <%theory%>.Pair(<%source%>).draw(<%left%>, <%right%>, <%map%>);
(<%targets%>) <- (<%values%>);
