have [joint_law [its_chances [has_mean at_most]]] := <%rounds_of%>.mean_bound <%product%> &m <%input%> <%first%> <%step%> <%ok%> <%rank%> <%potential%> <%value%> <%follows%> <%descends%> _ _.
+ by rewrite -(<%ends%> pre); apply/eq_sym; exact (<%left%> (fun _ => true) pre).
+ by do ?(exact pre || split).
have its_mean : hasE joint_law <%value%> /\ Distr.E joint_law <%value%> <= <%bound%> by split.
