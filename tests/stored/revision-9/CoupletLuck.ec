(* A round is likely to succeed if a few of its draws, each of a mass above a floor, are enough. *)
require AllCore List Distr StdOrder Xreal.

theory Luck.
import AllCore List Distr StdOrder Xreal.

(* The chance of k draws of mass p. *)
op [smt_opaque] slim_chance (p : real) (k : int) : real = RField.exp (if 0%r < p < 1%r then p else 1%r) (max 0 k).

(* A bound on the chance of failing: where ok holds, k draws of mass p or more are enough to succeed. *)
op [opaque] unlucky (p : real) (k : int) (ok : bool) : xreal = (if ok then 1%r - slim_chance p k else 1%r)%xr.

(* x is within that bound. *)
op [opaque] likely (p : real) (k : int) (x : xreal) (ok : bool) : bool = x <= unlucky p k ok.

(* The chance is positive, *)
lemma slim_range p k : 0%r < slim_chance p k <= 1%r.
proof. by rewrite /slim_chance RealOrder.expr_gt0 1:/# RealOrder.exprn_ile1 /#. qed.

(* is 1 with no draw, *)
lemma slim_zero p : slim_chance p 0 = 1%r.
proof. by rewrite /slim_chance /max /= RField.expr0. qed.

(* and takes a factor for each. *)
lemma slim_step p k m : 0 < k => 0%r < p <= m => m <= 1%r => slim_chance p k <= m * slim_chance p (k - 1).
proof.
move=> k0 pm m1; have [s0 _] := slim_range p (k - 1); move: s0; rewrite /slim_chance (: max 0 k = max 0 (k - 1) + 1) 1:/#.
by rewrite RField.exprS 1:/# => s0; apply RealOrder.ler_wpmul2r; [apply RealOrder.ltrW | move: pm m1; clear; smt()].
qed.

(* The definition. *)
lemma unluckyE p k ok : unlucky p k ok = (if ok then 1%r - slim_chance p k else 1%r)%xr.
proof. by rewrite /unlucky. qed.

(* Code with no loop, by way of a condition g that is enough. *)
lemma likely_block (g : bool) p k x ok : (ok => g) => likely p k x g => x <= unlucky p k ok.
proof.
rewrite /likely => h le; apply (xle_trans _ _ _ le); rewrite !unluckyE /=.
by have := slim_range p k; move: h; clear; smt().
qed.

(* The end of a run. *)
lemma likely_end p j k (good ok : bool) : 0 <= j <= k => (ok => good) => likely p k (unlucky p j good) ok.
proof.
move=> jk h; rewrite /likely !unluckyE /=.
have : slim_chance p k <= slim_chance p j by rewrite /slim_chance RealOrder.ler_wiexpn2l /#.
by have := slim_range p k; have := slim_range p j; move: h; clear; smt().
qed.

(* A choice. *)
lemma likely_if p k (c : bool) x y a b :
  likely p k x a => likely p k y b => likely p k (if c then x else y) (if c then a else b).
proof. by case: c. qed.

(* A mean is at most a bound on its values. *)
lemma mean_below ['a] (d : 'a distr) f (r : real) : (forall v, v \in d => f v <= r%xr) => Ep d f <= r%xr.
proof.
move=> h; apply (xle_trans (Ep d (fun _ => r%xr))); first exact le_Ep.
by rewrite EpC /= /(%pos); have := mu_bounded d predT; move: (weight d); clear; smt().
qed.

(* The bound is at most 1. *)
lemma likely_anyhow p k x ok : likely p k x ok => x <= 1%xr.
proof.
rewrite /likely => le; apply (xle_trans _ _ _ le); rewrite unluckyE /=.
by have := slim_range p k; clear; smt().
qed.

(* A draw with the masses m, all of whose samples are lucky; *)
lemma likely_each ['a] (m : 'a -> real) (g : 'a -> bool) p k d f ok : (ok => forall v, mu1 d v = m v) =>
  (ok => forall v, 0%r < m v => g v) => (forall v, likely p k (f v) (g v)) => likely p k (Ep d f) ok.
proof.
move=> dm all h; rewrite /likely unluckyE; apply mean_below => v i; rewrite -unluckyE.
by apply (likely_block (g v)) => [o|]; [apply (all o); rewrite -(dm o) | exact h].
qed.

(* one of whose samples is; *)
lemma likely_some ['a] (m : 'a -> real) (g : 'a -> bool) p k d f ok : 0 < k => (ok => forall v, mu1 d v = m v) =>
  (ok => exists v, 0%r < p /\ p <= m v /\ g v) => (forall v, likely p (k - 1) (f v) (g v)) => likely p k (Ep d f) ok.
proof.
move=> k0 dm some h; rewrite /likely unluckyE; case: (ok) => o; last first.
+ by apply mean_below => v _; apply (likely_anyhow _ _ _ _ (h v)).
have [w [p0 [pm gw]]] := some o; have pw : 0%r < p <= mu1 d w by rewrite (dm o) p0.
clear dm some; have s1 := slim_range p (k - 1); have s2 := slim_step p k (mu1 d w) k0 pw (le1_mu _ _).
pose s := slim_chance p (k - 1).
apply (xle_trans (Ep d ((fun v => (1%r - s) ** (predT v)%xr) + (fun v => s ** (predC (pred1 w) v)%xr)))).
+ apply le_Ep => v _; have := h v; rewrite /likely unluckyE -/s => le; apply (xle_trans _ _ _ le).
  by rewrite /predT /predC /pred1 /= /(%pos); move: s1 gw; rewrite -/s; clear; smt().
rewrite EpD (EpsZ d (1%r - s)%rp (fun v => (predT v)%xr)) (EpsZ d s%rp (fun v => (predC (pred1 w) v)%xr)) !Ep_mu mu_not /=.
have := mu_bounded d predT; have := slim_range p k; have := mu_bounded d (pred1 w); have := mu_le_weight d (pred1 w).
by move: s1 s2; rewrite -/s /(%pos); move: (s) (slim_chance p k) (weight d) (mu1 d w); clear; smt().
qed.

(* one of a few given samples; *)
lemma likely_among ['a] (ws : 'a list) (m : 'a -> real) (g : 'a -> bool) p k d f ok : 0 < k =>
  (ok => forall v, mu1 d v = m v) => (ok => has (fun v => 0%r < p /\ p <= m v /\ g v) ws) =>
  (forall v, likely p (k - 1) (f v) (g v)) => likely p k (Ep d f) ok.
proof. by move=> k0 dm h; apply (likely_some m) => // /h /hasP [v [_ /= hv]]; exists v. qed.

(* the samples of an event, which have a chance of p or more between them; *)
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

(* and a draw that does not matter. *)
lemma likely_anyway ['a] p k (d : 'a distr) f ok : (forall v, likely p k (f v) ok) => likely p k (Ep d f) ok.
proof. by move=> h; apply (likely_each (mu1 d) (fun _ => ok)). qed.

(* Code that leaves alone what a bound reads keeps the bound: under a guard, *)
lemma likely_guard (b : bool) (x y : xreal) : x <= y => x <= (b `|` y).
proof. by case: b; rewrite ?xlexoo. qed.

(* with no loop, *)
lemma likely_same p k x ok : likely p k x ok => x <= unlucky p k ok.
proof. by rewrite /likely. qed.

(* and through a choice. *)
lemma likely_either p k (c : bool) x y ok : likely p k x ok => likely p k y ok => likely p k (if c then x else y) ok.
proof. by case: c. qed.
end Luck.
