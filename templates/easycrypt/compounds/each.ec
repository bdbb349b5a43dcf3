(* The values of `<%name%>`. *)
lemma <%support_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => (<%value%> \in <%applied%> <=> <%supports%>).
proof.
move=> <%is_proper%>; apply (Cells.each_support <%arguments%> <%value%> <%cell_supports%>) => <%bound%> <%inside%>.
exact (<%part_support%> <%cell%> <%part_is_proper%>).
qed.

(* Its masses. *)
lemma <%mass_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => mu1 <%applied%> <%value%> = <%mass%>.
proof.
move=> <%is_proper%>; apply (Cells.each_mass <%arguments%> <%value%> <%cell_masses%> _ (<%support%> <%value%> <%is_proper%>)) => <%bound%> <%inside%>.
exact (<%part_mass%> <%cell%> <%part_is_proper%>).
qed.

(* They add up to 1. *)
lemma <%lossless_lemma%><%parameters%> : <%proper%> => is_lossless <%applied%>.
proof.
move=> <%is_proper%>; apply (Cells.each_lossless <%arguments%>) => <%bound%> <%inside%>.
exact (<%part_lossless%> <%part_is_proper%>).
qed.
<%#is_finite%>

(* Its values are finitely many. *)
lemma <%finite_lemma%><%parameters%> : <%proper%> => Finite.is_finite (Distr.support <%applied%>).
proof.
move=> <%is_proper%>; apply (Cells.each_finite <%arguments%>) => <%bound%> <%inside%>; beta.
<%part_finite%>.
qed.
<%/is_finite%>
