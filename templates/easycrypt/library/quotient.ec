lemma quotient_law x m : x = quotient x m * m + modulo x m /\ (m = 0 => quotient x m = 0).
proof. by rewrite /quotient /modulo -divz_eq /= => ->; apply divz0. qed.
