(* `provided ok v` is the potential v where ok holds, and infinite elsewhere. `stays_under x r` says that x is at most
   r, and that r is not negative. The proofs below never meet an extended real but through these. *)
theory Potentials.
import Xreal.

op [opaque] provided (ok : bool) (v : real) : xreal = ok `|` v%xr.
op [opaque] stays_under (x : xreal) (r : real) : bool = 0%r <= r /\ x <= r%xr.

lemma providedE ok v : provided ok v = if ok then v%xr else oo.
proof. by rewrite /provided. qed.

lemma provided_guard (b ok : bool) (v : real) : (b `|` provided ok v) = provided (b /\ ok) v.
proof. by rewrite /provided. qed.

lemma under_block (r : real) (x : xreal) (ok : bool) (v : real) :
  (ok => r <= v) => (ok => stays_under x r) => x <= provided ok v.
proof.
move=> le ux; rewrite providedE; case: (ok) => [h|_]; last by rewrite xlexoo.
by have := ux h; rewrite /stays_under => -[ge xr]; apply (xle_trans _ _ _ xr) => /= /#.
qed.

lemma under_end (ok : bool) (v r : real) : (ok => 0%r <= v) => v <= r => ok => stays_under (provided ok v) r.
proof. by move=> ge le h; rewrite providedE /stays_under h /= /#. qed.

lemma under_if (b : bool) (x y : xreal) (r s : real) :
  (b => stays_under x r) => (!b => stays_under y s) => stays_under (if b then x else y) (if b then r else s).
proof. by case: b. qed.

lemma under_draw ['a] (d : 'a distr) (g : 'a -> real) (f : 'a -> xreal) (r : real) :
  has_mean d g r => (forall x, x \in d => stays_under (f x) (g x)) => stays_under (Ep d f) r.
proof.
rewrite /stays_under /has_mean => -[/hasE_finite h <-] ux; split; first by apply exp_ge0 => x /ux [].
apply (xle_trans (Ep d (fun x => (g x)%xr))); first by apply le_Ep => x /ux [].
rewrite EP_E; first by apply is_real_sM.
+ by apply: eq_summable (h (fun x => (g x)%pos)) => x; rewrite to_real_mdfun /= RField.mulrC.
by rewrite (eq_exp d _ g) // => x /ux [ge _]; rewrite /to_real /= /#.
qed.
<%#branches%>

lemma branch_then (b : bool) (x y : xreal) : x <= (b `|` if b then x else y).
proof. by case: b; rewrite ?xlexoo. qed.

lemma branch_else (b : bool) (x y : xreal) : y <= ((!b) `|` if b then x else y).
proof. by case: b; rewrite ?xlexoo. qed.
<%/branches%>
<%#exact%>

(* The mean of x is at most the chance of e under d. *)
op [opaque] follows ['a] (e : 'a -> bool) (x : xreal) (d : 'a distr) : bool = x <= Ep d (fun v => (e v)%xr).

lemma follows_block ['a] (d : 'a distr) e x v : follows e x d => x <= provided (mu d e = v) v.
proof. by rewrite providedE /follows Ep_mu; case: (mu d e = v) => [->|]; rewrite ?xlexoo. qed.

lemma follows_end ['a] e (v : 'a) : follows e (provided true (if e v then 1%r else 0%r)) (dunit v).
proof. by rewrite /follows providedE Ep_dunit /= /#. qed.

lemma follows_if ['a] (b : bool) (e : 'a -> bool) x y c d :
  follows e x c => follows e y d => follows e (if b then x else y) (if b then c else d).
proof. by case: b. qed.

lemma follows_draw ['a 'b] (e : 'a -> bool) (d : 'b distr) f g :
  (forall v, follows e (f v) (g v)) => follows e (Ep d f) (dlet d g).
proof. by rewrite /follows Ep_dlet => h; apply le_Ep => v _; apply h. qed.
<%/exact%>
<%#means%>

lemma mean_exists ['a] (d : 'a distr) f : hasE d f <=> Ep d (fun x => `|f x|%xr) <> oo.
proof.
have re : is_real (d ** fun x => `|f x|%xr) by apply is_real_sM.
have eq : to_real (d ** fun x => `|f x|%xr) = fun x => `|f x * mu1 d x|.
+ apply fun_ext => x; rewrite to_real_mdfun /= RealOrder.normrM (RealOrder.ger0_norm (mu1 d x)) //.
  by rewrite RField.mulrC; congr; smt().
have -> : hasE d f <=> summable (fun x => `|f x * mu1 d x|) by split=> h; apply (summable_le _ _ h) => x /=; rewrite RealOrder.normr_id.
by rewrite /Ep /psuminf; beta zeta; rewrite re eq; case: (summable (fun x => `|f x * mu1 d x|)).
qed.

lemma mean_exists_map ['a 'b] (d : 'a distr) (h : 'a -> 'b) f : hasE (dmap d h) f <=> hasE d (f \o h).
proof. by rewrite !mean_exists Ep_dmap. qed.
<%/means%>
end Potentials.
import Potentials.
