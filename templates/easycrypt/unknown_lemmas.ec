(* What the solvers are told of the masses of `<%name%>`. *)
lemma <%masses%><%parameters%> : <%law%>.
<%^finite%>
proof. exact mu_bounded. qed.
<%/finite%>
<%#finite%>
proof.
split; first by rewrite ge0_mu le1_mu.
by have := Unknowns.masses_total <%applied%> [<%values%>] _ _ _; [done | by case | exact <%lossless%> | simplify; smt()].
qed.
<%/finite%>
