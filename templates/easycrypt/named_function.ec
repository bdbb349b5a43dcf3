(* The definition of `<%stated%>`, with its sums named for the solvers. *)
local lemma <%name%><%parameters%> : <%call%> = <%body%>.
proof. exact eq_refl. qed.
