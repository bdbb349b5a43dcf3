local equiv <%name%> : <%product%>.main ~ <%program%>.main :
  <%pre%> ==> <%post%>.
proof.
proc.
<%script%>
qed.

local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) : <%given%> =>
  Pr[<%run%> : <%event%> res] = Pr[<%product_run%> : <%event%> <%part%>].
proof. by move=> pre; apply/eq_sym; byequiv <%name%> => //; move: pre => |>; smt(). qed.
