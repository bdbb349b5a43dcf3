have -> : <%claimed%> = <%law%>.
+ <%are_proper%>
  apply eq_distr => <%outcome%>.
  <%are_equal%>
  by apply (eq_trans _ _ _ (<%claimed_mass%> <%outcome%> <%claimed_proper%>)); apply (eq_trans _ _ _ <%equal%>); apply/eq_sym/(<%mass%> <%outcome%> <%proper%>).
