(* Remainders are hidden from the solvers, which get these laws in place of non-linear arithmetic. *)
op [smt_opaque] modulo (x m : int) : int = x %% m.

lemma modulo_range x m : if m = 0 then modulo x m = x else 0 <= modulo x m < `|m|.
proof. by rewrite /modulo; case: (m = 0) => [->|nonzero]; rewrite (modz0, modz_ge0) // ltz_mod. qed.

op excess (m : int) (parts : (int * int) list) : int =
  with parts = [] => 0
  with parts = part :: rest => part.`1 * (part.`2 - modulo part.`2 m) + excess m rest.

(* A combination of multiples of m is a multiple of m. *)
lemma modulo_law m offset parts :
  let s = offset * m + excess m parts in s = 0 \/ `|s| = `|m| \/ 2 * `|m| <= `|s|.
proof.
move=> s; have /dvdzP [q ->] : m %| s.
+ rewrite /s dvdzD 1:dvdz_mull 1:dvdzz; clear s; elim: parts => /= [|part rest ih]; first exact dvdz0.
  by rewrite dvdzD // dvdz_mull /modulo -divzE dvdz_mull dvdzz.
rewrite IntOrder.normrM; case: (2 <= `|q|) => [large|small].
+ by right; right; apply IntOrder.ler_wpmul2r => //; apply IntOrder.normr_ge0.
by have [->|->] : q = 0 \/ `|q| = 1 by smt().
qed.
