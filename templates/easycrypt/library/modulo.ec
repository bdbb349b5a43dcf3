(* Remainders are hidden from the solvers, which get laws in place of non-linear arithmetic. *)
lemma modulo_range x m : if m = 0 then modulo x m = x else 0 <= modulo x m < `|m|.
proof. by rewrite /modulo; case: (m = 0) => [->|nz]; rewrite (modz0, modz_ge0) // ltz_mod. qed.
