(* The loop runs while rounds are left. *)
local lemma <%counts%> : forall x, <%valid%> x => 0 <= <%rounds%> x /\ (<%running%> x <=> 0 < <%rounds%> x).
proof.
move=> -<%left%>; rewrite /<%valid%> /<%rounds%> /<%running%>; beta iota => pre.
<%counting%>
qed.
