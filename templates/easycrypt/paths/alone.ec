(* <%purpose%> *)
local equiv <%name%><%ghosts%> : <%module%>.main ~ <%nothing%>.main :
  <%pre%> ==> <%post%>.
proof. proc.
<%script%>
qed.
