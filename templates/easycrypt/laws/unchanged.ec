(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> : <%given%> =>
  <%tree%> = <%law%>.
proof. by move=> _; exact (Distr.dmap_id (<%law%>)). qed.
