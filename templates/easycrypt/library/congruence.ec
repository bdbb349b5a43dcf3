lemma modulo_same x y m c parts : x - y = c * m + excess m parts => modulo x m = modulo y m.
proof. by move=> eq; rewrite /modulo -eqz_mod_dvd eq excess_dvd. qed.
