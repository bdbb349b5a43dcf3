have [<%joint%> [<%chances%> <%scaled%>]] := <%laws_of%>.scaled_means <%product%> &m <%input%> <%starts%> <%ending%> _ <%sign%>; first by split.
rewrite /Closeness.are_close; exists <%joint%>; split=> [|<%event%>]; first exact <%scaled%>.
by rewrite /= (<%left%> <%event%> pre) (<%right%> <%event%> pre) -!<%chances%>.
