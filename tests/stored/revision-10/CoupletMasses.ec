(* The masses of coins and ranges, in the forms that the proofs rewrite by. *)
require AllCore Distr DBool DInterval.

theory Masses.
import AllCore Distr DBool DInterval Biased.

(* A coin whose bias is proper. *)
lemma dbiased_mass p v : 0%r <= p <= 1%r => mu1 (dbiased p) v = if v then p else 1%r - p.
proof. by move=> proper; rewrite dbiased1E clamp_id. qed.

(* A range is proper if it is not empty. *)
lemma range_lossless a b : is_lossless [a..b] <=> a <= b.
proof. by rewrite /is_lossless weight_dinter; case: (a <= b). qed.
end Masses.
