(* <%purpose%> *)
local equiv <%name%><%ghosts%> : <%product%>.main ~ <%program%>.main :
  <%pre%> ==> <%post%>.
proof. proc.
<%script%>
qed.
<%#transfers%>

(* So the two give each event the same chance. *)
local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) :
  <%given%> =>
  Pr[<%run%> : <%event%> res] = Pr[<%product_run%> : <%event%> <%part%>].
proof. by move=> pre; apply/eq_sym; byequiv <%instance%> => //; move: pre => |>; smt(). qed.
<%/transfers%>
