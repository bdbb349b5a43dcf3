have [joint_law [its_chances obeyed]] := <%rounds_of%>.has_law <%product%> &m <%input%> <%first%> <%step%> <%follows%> _.
+ by rewrite -(<%ends%> pre); apply/eq_sym; exact (<%left%> (fun _ => true) pre).
<%#moves%>
have [has_mean at_most] := Stopping.by_steadiness _ _ _ _ _ _ _ _ _ _ _ obeyed _ <%few%> <%rounds_sign%> <%counts%> <%steady%>.
<%/moves%>
<%^moves%>
have [has_mean at_most] := Stopping.by_values _ _ _ _ _ _ _ obeyed _ <%within%> <%steady%>.
<%/moves%>
+ by do ?(exact pre || split).
have its_mean : hasE joint_law <%value%> /\ Distr.E joint_law <%value%> <= <%bound%> by split.
