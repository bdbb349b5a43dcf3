(* `<%stated%>`, with its sums named for the solvers. *)
local lemma <%name%> : <%formula%>.
proof. exact <%stated%>. qed.
