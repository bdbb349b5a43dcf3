local equiv <%name%><%ghosts%> : <%product%>.main ~ <%program%>.main :
  <%pre%> ==> <%post%>.
proof.
proc.
<%script%>
qed.

local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) : <%given%> =>
  Pr[<%run%> : <%event%> res] = Pr[<%product_run%> : <%event%> <%part%>].
proof. by move=> pre; apply/eq_sym; byequiv <%#general%>(<%/general%><%name%><%#general%><%values%>)<%/general%> => //; move: pre => |>; smt(). qed.
