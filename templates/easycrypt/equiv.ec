(* <%source%>, line <%line%> *)
equiv <%name%> : <%left%>.main ~ <%right%>.main :
  <%pre%> ==> <%post%>.
proof.
<%script%>
qed.
