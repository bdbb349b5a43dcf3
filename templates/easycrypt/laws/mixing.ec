<%law_requires%>
<%same_law%>
have <- : Pr[<%law_run%> : <%event%> <%law_subject%>] = mu <%law%> <%event%>.
+ apply (<%events%>.of_masses <%law_program%> &m <%law_input%> <%subject%>) => &n <%outcome%>.
  exact (<%law_lemma%> &n<%law_arguments%> <%outcome%><%law_premise%>).
<%#draws%>
have -> : Pr[<%law_run%> : <%event%> <%law_subject%>] = Pr[<%starts%>.Drawing(<%other%>).main(<%start_law%>, <%inputs%>) @ &m : <%event%> <%law_subject%>].
+ byequiv (: <%law_inputs%>arg{2} = (<%start_law%>, <%inputs%>) ==> ={res}) => //; proc; inline{2} 2.
  seq 1 2 : (={<%other_inputs%>}); first by wp; rnd; skip => |>.
  by wp; conseq (: _ ==> ={<%other_outputs%>}); (by move=> &1 &2 |>) || (inline [-tuple] *; sim).
<%is_proper%>
apply (<%starts%>.near_each <%other%> &m <%start_law%> <%inputs%> <%happens%>); first exact (<%lossless%> <%proper%>).
move=> <%start%> <%drawn%>; have <%possible%> : <%supported%> by apply/(<%support%> <%start%> <%proper%>).
<%/draws%>
<%near_requires%>
<%is_within%>
exact (StdOrder.RealOrder.ler_trans _ _ _ (<%near_lemma%> &m<%near_arguments%> <%event%><%near_premise%>) <%within%>).
