<%merges%>
transitivity*{1} { <%variables1%> <@ <%theory%>.Draw.lhs(<%distribution1%>); }; first by inline *; auto.
transitivity*{2} { <%variables2%> <@ <%theory%>.Draw.rhs(<%distribution2%>); }; last by inline *; auto.
ecall (<%theory%>.by_table <%rows%>).
<%enter%>
<%proper%>
split=> [|_].
+ split; first by move=> /=; <%smt%>.
  split=> drawn; [rewrite <%masses1%> | rewrite <%masses2%>] => //=; <%smt%>.
<%after%>
