(* The calculus of potentials. The proofs never meet an extended real but through its two operators. *)
require AllCore List Distr RealSeries Xreal.
require import CoupletMeans.

theory Potentials.
import AllCore List Distr RealSeries Xreal Means.

(* The potential v where ok holds, and infinite elsewhere. *)
op [opaque] provided (ok : bool) (v : real) : xreal = ok `|` v%xr.

(* x is at most r, which is not negative. *)
op [opaque] stays_under (x : xreal) (r : real) : bool = 0%r <= r /\ x <= r%xr.

(* The definition, as a choice. *)
lemma providedE ok v : provided ok v = if ok then v%xr else oo.
proof. by rewrite /provided. qed.

(* A guard joins what is known. *)
lemma provided_guard (b ok : bool) (v : real) : (b `|` provided ok v) = provided (b /\ ok) v.
proof. by rewrite /provided. qed.

(* Code with no loop is bounded by way of its mean r. *)
lemma under_block (r : real) (x : xreal) (ok : bool) (v : real) :
  (ok => r <= v) => (ok => stays_under x r) => x <= provided ok v.
proof.
move=> le ux; rewrite providedE; case: (ok) => [h|_]; last by rewrite xlexoo.
by have := ux h; rewrite /stays_under => -[ge xr]; apply (xle_trans _ _ _ xr) => /= /#.
qed.

(* A run ends where ok holds, with the potential v. *)
lemma under_end (ok : bool) (v r : real) : (ok => 0%r <= v) => v <= r => ok => stays_under (provided ok v) r.
proof. by move=> ge le h; rewrite providedE /stays_under h /= /#. qed.

(* The mean of a choice is that of its branch. *)
lemma under_if (b : bool) (x y : xreal) (r s : real) :
  (b => stays_under x r) => (!b => stays_under y s) => stays_under (if b then x else y) (if b then r else s).
proof. by case: b. qed.

(* The mean of a draw averages those of its samples. *)
lemma under_draw ['a] (d : 'a distr) (g : 'a -> real) (f : 'a -> xreal) (r : real) :
  has_mean d g r => (forall x, x \in d => stays_under (f x) (g x)) => stays_under (Ep d f) r.
proof.
rewrite /stays_under /has_mean => -[/hasE_finite h <-] ux; split; first by apply exp_ge0 => x /ux [].
apply (xle_trans (Ep d (fun x => (g x)%xr))); first by apply le_Ep => x /ux [].
rewrite EP_E; first by apply is_real_sM.
+ by apply: eq_summable (h (fun x => (g x)%pos)) => x; rewrite to_real_mdfun /= RField.mulrC.
by rewrite (eq_exp d _ g) // => x /ux [ge _]; rewrite /to_real /= /#.
qed.

(* A choice that has loops: its first branch, *)
lemma branch_then (b : bool) (x y : xreal) : x <= (b `|` if b then x else y).
proof. by case: b; rewrite ?xlexoo. qed.

(* and its second. *)
lemma branch_else (b : bool) (x y : xreal) : y <= ((!b) `|` if b then x else y).
proof. by case: b; rewrite ?xlexoo. qed.
end Potentials.
