local lemma <%name%> (<%limit%> : real)<%outcomes%> :
  ehoare [<%product%>.main : provided (<%pre%>) <%limit%> ==> provided <%needs%> <%value%>].
proof.
proc.
<%script%>
qed.
