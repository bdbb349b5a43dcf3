lemma dbiased_mass p v : 0%r <= p <= 1%r => mu1 (dbiased p) v = if v then p else 1%r - p.
proof. by move=> proper; rewrite dbiased1E clamp_id. qed.
