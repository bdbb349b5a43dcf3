theory Events.
import Xreal.

(* The lucky samples have a chance of p or more between them. *)
lemma likely_event ['a] (g : 'a -> bool) (c : real) p k d f ok : 0 < k => mu d g = c => (ok => 0%r < p /\ p <= c) =>
  (forall v, likely p (k - 1) (f v) (g v)) => likely p k (Ep d f) ok.
proof.
move=> k0 <- some h; rewrite /likely unluckyE; case: (ok) => o; last first.
+ by apply mean_below => v _; apply (likely_anyhow _ _ _ _ (h v)).
have pw : 0%r < p <= mu d g by have [-> ->] := some o.
clear some; have s1 := slim_range p (k - 1); have s2 := slim_step p k (mu d g) k0 pw (le1_mu _ _).
pose s := slim_chance p (k - 1).
apply (xle_trans (Ep d ((fun v => (1%r - s) ** (predT v)%xr) + (fun v => s ** (predC g v)%xr)))).
+ apply le_Ep => v _; have := h v; rewrite /likely unluckyE -/s => le; apply (xle_trans _ _ _ le).
  by rewrite /predT /predC /= /(%pos); move: s1; rewrite -/s; clear; smt().
rewrite EpD (EpsZ d (1%r - s)%rp (fun v => (predT v)%xr)) (EpsZ d s%rp (fun v => (predC g v)%xr)) !Ep_mu mu_not /=.
have := mu_bounded d predT; have := slim_range p k; have := mu_bounded d g; have := mu_le_weight d g.
by move: s1 s2; rewrite -/s /(%pos); move: (s) (slim_chance p k) (weight d) (mu d g); clear; smt().
qed.
end Events.
