transitivity*{1} { <%variable1%> <@ <%theory%>.Draw.lhs(<%distribution1%>); }; first by inline *; auto.
transitivity*{2} { <%variable2%> <@ <%theory%>.Draw.rhs(<%distribution2%>); }; last by inline *; auto.
ecall (<%theory%>.by_relation <%relation%>).
<%enter%>
<%facts%>
split=> [|_].
