(* <%purpose%> *)
local equiv <%name%><%ghosts%> : <%product%>.main ~ <%program%>.main :
  <%pre%> ==> <%post%>.
proof. proc.
<%script%>
qed.

(* So the two give each event the same chance. *)
local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) :
  <%given%> =>
  Pr[<%run%> : <%event%> res] = Pr[<%product_run%> : <%event%> <%part%>].
proof. by move=> pre; apply/eq_sym; byequiv <%#general%>(<%/general%><%name%><%#general%><%values%>)<%/general%> => //; move: pre => |>; smt(). qed.
