local module <%pause%> = { proc main(y : bool) : bool = { return y; } }.
local clone Ending.Of_types as <%ending_of%> with type state_type = <%state_type%>, type context_type = bool.

(* The program does not read the variables that it has not set, *)
local equiv <%widened%> : <%program%>.main ~ <%piece3%>.main : <%same_inputs%> ==> res{1} = <%output2%>.
proof. proc.
<%inlined%>
by conseq (: _ ==> <%same_outputs%>) => //; sim.
qed.

(* and it is those three pieces. *)
local equiv <%in_pieces%> : <%piece3%>.main ~ <%ending_of%>.Staged(<%piece0%>, <%piece1%>, <%piece2%>).main :
  arg{1} = loop_state{2} /\ loop_guard{2} = <%guard%> ==> ={res}.
proof. proc.
transitivity*{1} { <%state%> <@ <%piece0%>.main(<%variables%>); while (<%test%>) { <%state%> <@ <%piece1%>.main(<%variables%>); } <%state%> <@ <%piece2%>.main(<%variables%>); }.
+ by inline *; sim.
call (: ={arg} ==> ={res}); first by sim.
while (loop_state{2} = <%old_state%> /\ loop_guard{2} = <%guard%>).
+ by call (: ={arg} ==> ={res}); [sim | skip => |>; smt()].
by call (: ={arg} ==> ={res}); [sim | skip => |>; smt()].
qed.

(* So they give each event the same chance. *)
local lemma <%staged%> &m<%parameters%> (<%event%> : <%returned%> -> bool) :
  Pr[<%run%> : <%event%> res] = Pr[<%ending_of%>.Staged(<%piece0%>, <%piece1%>, <%piece2%>).main(<%guard%>, (<%first_values%>)) @ &m : <%event%> <%output%>].
proof.
have -> : Pr[<%run%> : <%event%> res] = Pr[<%piece3%>.main(<%first_values%>) @ &m : <%event%> <%output%>] by byequiv <%widened%>.
by byequiv <%in_pieces%>.
qed.
