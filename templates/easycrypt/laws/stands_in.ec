(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> : <%given%> =>
  equiv [<%program%>.main ~ <%module%>.main : <%inputs%> ==> <%kept1%> = <%kept2%>].
proof.
move=> pre.
<%counting%>
proc.
<%inlined%>
conseq (: _ ==> ={<%read%>}); try by move=> &1 &2 |>.
seq <%left%> <%right%> : (={<%live%>}); last by sim.
transitivity*{2} {
  <%code%>
}; last by wp; rnd; wp; skip => |>; clear; smt().
<%rest%>
qed.

(* So the two give the same chance to each event that reads no more. *)
local lemma <%chances%> &m<%parameters%> : <%given%> => forall (<%event%> : <%type%> -> bool),
  Pr[<%program%>.main(<%arguments%>) @ &m : <%event%> <%kept%>] = Pr[<%module%>.main(<%arguments%>) @ &m : <%event%> <%kept%>].
proof. by move=> pre <%event%>; byequiv (<%instance%> pre) => // &1 &2 ->. qed.
