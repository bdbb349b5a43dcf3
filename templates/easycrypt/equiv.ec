(* <%source%>, line <%line%>: <%purpose%>. *)
<%local%>equiv <%name%><%parameters%> : <%left%>.main ~ <%right%>.main :
  <%pre%> ==> <%post%>.
proof.
<%script%>
qed.
