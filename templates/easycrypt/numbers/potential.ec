local lemma <%name%> (<%limit%> : real) :
  ehoare [<%product%>.main : provided (<%pre%>) <%limit%> ==> provided <%needs%> <%value%>].
proof.
proc.
<%script%>
qed.
