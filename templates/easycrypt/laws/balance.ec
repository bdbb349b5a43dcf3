(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> : <%given%> =><%#counts%> forall<%counter%>, <%inside%> =><%/counts%>
  <%tree%> = <%law%>.
proof.
move=> <%assumed%>.
apply (Balance.reversed <%runs%> <%possible%> <%image%> <%back%>); beta iota.
+ by <%#inner%>apply Balance.nested_draw => ?; beta iota; <%/inner%><%#draws%>apply Balance.nested_last<%/draws%><%^draws%>apply Balance.nested_none<%/draws%>.
+ <%masses%>
move=> <%one%> <%other%>; beta iota => <%apart%>.
<%merged%>
by move: <%same%>; clear; smt().
qed.
