move: <%outcome%>; apply (<%laws_of%>.same_law <%program%> &m <%input%> <%subject%> <%law%> (<%ends%> pre)) => <%outcome%>; beta.
have -> : mu1 <%law%> <%outcome%> = <%bound%>.
+ have <%proper_name%> : <%proper%>.
  + <%is_proper%>
  by rewrite <%mass%>; move: <%proper_name%>; clear; smt().
<%steps%>
exact <%name%>.
