(* <%source%>, line <%line%>: <%purpose%>. *)
<%local%>equiv <%name%> : <%left%>.main ~ <%right%>.main :
  <%pre%> ==> <%post%>.
proof.
<%script%>
qed.
