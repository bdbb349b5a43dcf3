(* The weights of `<%name%>` can be scaled. *)
lemma <%weights_lemma%><%parameters%> :
  <%proper%> => <%part_proper%> /\ Weighings.proper <%arguments%>.
proof.
move=> <%is_proper%>; have <%part_is_proper%> : <%part_proper%> by move: <%is_proper%>; clear => |>; smt().
split; first exact <%part_is_proper%>.
move: <%is_proper%> => [#] <%skipped%><%sign%> [<%some%> <%heavy%>].
apply (Weighings.shown_proper <%arguments%> <%part_supports%> <%some%>).
+ <%part_finite%>.
+ by move=> <%bound%>; exact (<%part_support%> <%bound%> <%part_is_proper%>).
+ exact <%sign%>.
by move: <%heavy%>; beta; clear => |>; smt().
qed.

(* Its values. *)
lemma <%support_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => (<%value%> \in <%applied%> <=> <%supports%>).
proof.
case/(<%weights%>) => <%part_is_proper%> <%weighed%>.
rewrite /<%name%> (Weighings.weighted_support _ _ <%value%> <%weighed%>) (<%part_support%> <%value%> <%part_is_proper%>).
by beta; clear => |>; smt().
qed.

(* Its masses. *)
lemma <%mass_lemma%><%parameters%> (<%value%> : <%type%>) :
  <%proper%> => mu1 <%applied%> <%value%> = <%mass%>.
proof.
case/(<%weights%>) => <%part_is_proper%> <%weighed%>.
apply (Weighings.weighted_mass _ _ <%part_masses%> <%value%> <%weighed%>) => <%bound%>.
exact (<%part_mass%> <%bound%> <%part_is_proper%>).
qed.

(* They add up to 1. *)
lemma <%lossless_lemma%><%parameters%> : <%proper%> => is_lossless <%applied%>.
proof. by case/(<%weights%>) => _; exact Weighings.weighted_lossless. qed.

(* Its values are finitely many. *)
lemma <%finite_lemma%><%parameters%> : <%proper%> => Finite.is_finite (Distr.support <%applied%>).
proof. by case/(<%weights%>) => _; exact Weighings.weighted_finite. qed.
