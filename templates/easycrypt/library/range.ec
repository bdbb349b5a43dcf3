lemma range_lossless a b : is_lossless [a..b] <=> a <= b.
proof. by rewrite /is_lossless weight_dinter; case: (a <= b). qed.
