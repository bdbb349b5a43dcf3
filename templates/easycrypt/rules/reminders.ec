<%#lists%>
have := head_behead <%term%> witness.
<%/lists%>
<%#instances%>
have : <%term%> by smt().
<%/instances%>
<%#arrays%>
have : (cst<:int, <%element%>> witness).[0 <- witness].[0] = witness by smt().
<%/arrays%>
