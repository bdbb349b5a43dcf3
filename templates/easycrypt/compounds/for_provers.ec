(* The provers would not see that two formulas ask for the same value of positive weight, so they get a name. *)
op [smt_opaque] <%test%><%parameters%> : bool = <%proper%>.

(* What follows from it. *)
lemma <%facts_lemma%><%parameters%> : <%tested%> =>
  is_lossless <%applied%> /\ (forall (<%value%> : <%type%>), <%value%> \in <%applied%> <=> <%supports%>)
  /\ (forall (<%value%> : <%type%>), mu1 <%applied%> <%value%> = <%mass%>).
proof.
move=> <%is_proper%>; split; first exact (<%lossless%> <%is_proper%>).
by split=> <%value%>; [exact (<%support%> <%value%> <%is_proper%>) | exact (<%masses%> <%value%> <%is_proper%>)].
qed.
