lemma modulo_law m c parts : let s = c * m + excess m parts in s = 0 \/ `|s| = `|m| \/ 2 * `|m| <= `|s|.
proof.
have /dvdzP [q -> /=] := excess_dvd m c parts; rewrite IntOrder.normrM; case: (2 <= `|q|) => [ge|lt].
+ by right; right; apply IntOrder.ler_wpmul2r => //; apply IntOrder.normr_ge0.
by have [->|->] : q = 0 \/ `|q| = 1 by smt().
qed.
