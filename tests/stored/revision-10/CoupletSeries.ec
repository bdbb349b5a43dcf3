(* A mean, as the series over the chances of the results. *)
require AllCore List Distr RealSeries StdOrder Xreal.

theory Series.
import AllCore List Distr RealSeries StdOrder Xreal.

(* A mean exists if that of the absolute value is finite. *)
lemma mean_exists ['a] (d : 'a distr) f : hasE d f <=> Ep d (fun x => `|f x|%xr) <> oo.
proof.
have re : is_real (d ** fun x => `|f x|%xr) by apply is_real_sM.
have eq : to_real (d ** fun x => `|f x|%xr) = fun x => `|f x * mu1 d x|.
+ apply fun_ext => x; rewrite to_real_mdfun /= RealOrder.normrM (RealOrder.ger0_norm (mu1 d x)) //.
  by rewrite RField.mulrC; congr; smt().
have -> : hasE d f <=> summable (fun x => `|f x * mu1 d x|) by split=> h; apply (summable_le _ _ h) => x /=; rewrite RealOrder.normr_id.
by rewrite /Ep /psuminf; beta zeta; rewrite re eq; case: (summable (fun x => `|f x * mu1 d x|)).
qed.

(* That passes through a map. *)
lemma mean_exists_map ['a 'b] (d : 'a distr) (h : 'a -> 'b) f : hasE (dmap d h) f <=> hasE d (f \o h).
proof. by rewrite !mean_exists Ep_dmap. qed.

(* A bound on a mean bounds its series. *)
lemma series_bound ['a] (d : 'a distr) (p f : 'a -> real) b : (forall v, p v = mu1 d v) =>
  hasE d f /\ Distr.E d f <= b => summable (fun v => f v * p v) /\ RealSeries.sum (fun v => f v * p v) <= b.
proof. by move=> /fun_ext ->. qed.

(* If a coupling has a small mean gap, then its two series converge together, and are close. *)
lemma series_gap ['a 'b] (d : ('a * 'b) distr) (p f : 'a -> real) (q g : 'b -> real) (h : 'a * 'b -> real) b :
  (forall v, p v = mu d (fun (z : 'a * 'b) => z.`1 = v)) => (forall v, q v = mu d (fun (z : 'a * 'b) => z.`2 = v)) =>
  (forall z, h z = `|f z.`1 - g z.`2|) => hasE d h /\ Distr.E d h <= b =>
     (summable (fun v => f v * p v) <=> summable (fun v => g v * q v))
  /\ (summable (fun v => f v * p v) => `|RealSeries.sum (fun v => f v * p v) - RealSeries.sum (fun v => g v * q v)| <= b).
proof.
move=> ep eq eh [sh le].
have -> : p = mu1 (dmap d fst) by apply fun_ext => v; rewrite ep dmap1E.
have -> : q = mu1 (dmap d snd) by apply fun_ext => v; rewrite eq dmap1E.
have sd : forall (u w : 'a * 'b -> real), (forall z, `|u z - w z| = h z) => hasE d u =>
  hasE d w /\ Distr.E d w - Distr.E d u <= b.
+ move=> u w e su; have sg : hasE d (fun z => w z - u z) by apply (hasE_le _ _ h sh) => z /=; rewrite -e; clear; smt().
  have sw : hasE d w by apply: eq_summable (summableD _ _ sg su) => z /=; ring.
  by rewrite sw -expB //=; apply (RealOrder.ler_trans _ _ _ _ le); apply ler_exp => // z /=; rewrite -e; clear; smt().
have lr := sd (f \o fst) (g \o snd) _; 2: have rl := sd (g \o snd) (f \o fst) _; 1,2: by move=> z; rewrite eh /(\o); clear; smt().
have [ml lm] := mean_exists_map d fst f; have [mr rm] := mean_exists_map d snd g.
split; first by split=> [/ml /lr [/rm] | /mr /rl [/lm]].
move=> sf; have [sg up] := lr (ml sf); have [_ dn] := rl sg.
suff : `|Distr.E (dmap d fst) f - Distr.E (dmap d snd) g| <= b by done.
by rewrite (exp_dmap d fst f sf) (exp_dmap d snd g (rm sg)) RealOrder.ler_norml; move: up dn; clear; smt().
qed.
end Series.
