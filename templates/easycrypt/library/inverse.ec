lemma inverse_law (y : real) : if y = 0%r then inv y = 0%r else y * inv y = 1%r.
proof. by case: (y = 0%r) => [->|nz]; [apply invr0 | apply RField.divrr]. qed.

(* An inverse that is not merged with its neighbours on the way to the provers. *)
op [opaque smt_opaque] recip (y : real) = inv y.
lemma recipE y : recip y = inv y.
proof. by rewrite /recip. qed.
