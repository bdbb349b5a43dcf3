(* <%source%>, line <%line%>: <%purpose%>. *)
<%local%>lemma <%name%> : <%formula%>.
proof.
<%script%>
qed.
