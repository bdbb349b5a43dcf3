local op <%law%><%parameters%> : <%type%> distr = <%tree%>.

local lemma <%name%> (<%event%> : <%type%> -> bool) (<%limit%> : real) :
  ehoare [<%product%>.main : provided (mu <%own_law%> <%event%> = <%limit%>) <%limit%>
    ==> provided true (if <%event%> res then 1%r else 0%r)].
proof.
proc; wp; skip => &hr; apply follows_block; rewrite /<%law%>.
by do !(beta zeta iota; (apply follows_end || apply follows_if || (apply follows_draw => ?))).
qed.

local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) : <%given%> =>
  Pr[<%run%> : <%event%> res] = mu <%given_law%> <%event%>.
proof.
move=> pre; rewrite (<%marginal%> <%event%> pre).
apply (<%bounds%>.exact_law <%product%> <%input%> &m <%laws%> <%name%>).
by rewrite -(<%ends%> pre); apply/eq_sym; exact (<%marginal%> (fun _ => true) pre).
qed.
