(* <%source%>, line <%line%>: <%purpose%>. *)
lemma <%name%> &m : <%formula%>.
proof.
<%^conditional%>
exact (<%general%>).
<%/conditional%>
<%#conditional%>
apply (<%general%> _).
<%#premises%>
<%#more%>split; first <%/more%><%#whole%>exact (<%fact%> &m)<%/whole%><%^whole%>by have := <%fact%> &m => -[#] *; assumption<%/whole%>.
<%/premises%>
<%/conditional%>
qed.
