(* <%purpose%> *)
local equiv <%name%> : <%program%>.main ~ <%client%>(<%theory%>.<%table%>).main :
  ={arg} /\ <%law%> ==> <%seen%> = res{2}.
proof.
proc.
<%inlined%>
<%script%>
qed.
