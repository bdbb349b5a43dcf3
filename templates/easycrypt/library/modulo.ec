(* Remainders are hidden from the solvers, which get laws in place of non-linear arithmetic. *)
op [smt_opaque] modulo (x m : int) : int = x %% m.

lemma modulo_range x m : if m = 0 then modulo x m = x else 0 <= modulo x m < `|m|.
proof. by rewrite /modulo; case: (m = 0) => [->|nonzero]; rewrite (modz0, modz_ge0) // ltz_mod. qed.
