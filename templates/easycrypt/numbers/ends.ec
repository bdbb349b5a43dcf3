local module <%nothing%> = { proc main() : unit = {} }.

(* Each loop ends, and each draw is proper. *)
local equiv <%name%><%ghosts%> : <%program%>.main ~ <%nothing%>.main :
  <%pre%> ==> true.
proof.
proc.
<%script%>
qed.

(* So the program ends with probability 1. *)
local lemma <%chances%> &m<%parameters%> : <%given%> => Pr[<%run%> : true] = 1%r.
proof.
move=> pre; have <- : Pr[<%nothing%>.main() @ &m : true] = 1%r by byphoare => //; proc; skip.
by byequiv <%instance%> => //; move: pre => |>; smt().
qed.
