(* The distribution of the result. *)
local op <%law%><%parameters%> : <%type%> distr = <%tree%>.

(* No event is more likely than that says. *)
local lemma <%name%> (<%event%> : <%type%> -> bool) (<%limit%> : real) :
  ehoare [<%product%>.main : Potentials.provided (mu <%own_law%> <%event%> = <%limit%>) <%limit%>
    ==> Potentials.provided true (if <%event%> res then 1%r else 0%r)].
proof.
proc; wp; skip => &hr; apply Exact.follows_block; rewrite /<%law%>.
by do !(beta zeta iota; (apply Exact.follows_end || apply Exact.follows_if || (apply Exact.follows_draw => ?))).
qed.

(* The program ends, so each is just as likely. *)
local lemma <%chances%> &m<%parameters%> (<%event%> : <%type%> -> bool) : <%given%> =>
  Pr[<%run%> : <%event%> res] = mu <%given_law%> <%event%>.
proof.
move=> pre; rewrite (<%marginal%> <%event%> pre).
apply (<%chances_of%>.exact_law <%product%> <%input%> &m <%laws%> <%name%>).
by rewrite -(<%ends%> pre); apply/eq_sym; exact (<%marginal%> (fun _ => true) pre).
qed.
