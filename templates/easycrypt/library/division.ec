lemma division_law x m q r : x = q * m + r => 0 <= r < `|m| => quotient x m = q /\ modulo x m = r.
proof.
rewrite /quotient /modulo => eq lt.
by have [<- <-] := euclideUl m q r x _ lt; rewrite -?divz_eq ?eq.
qed.
