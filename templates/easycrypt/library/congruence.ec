lemma modulo_same x y m c parts : x - y = c * m + excess m parts => modulo x m = modulo y m.
proof. by move=> gap; rewrite /modulo -eqz_mod_dvd gap excess_dvd. qed.
