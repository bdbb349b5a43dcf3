<%signed_mean%>
apply (Rounds.series_<%#reversed%>below<%/reversed%><%^reversed%>above<%/reversed%> joint_law <%masses%> <%value%> _ _ its_mean); first by clear; smt().
+ by move=> outcome; rewrite -its_chances; exact (<%left%> (pred1 outcome) pre).
<%#reversed%>
by rewrite -its_chances -(<%ends%> pre); apply/eq_sym; exact (<%left%> (fun _ => true) pre).
<%/reversed%>
