(* The discrete Laplace distribution is proper. Its tails, and what it costs to move one of its samples. *)
require AllCore List Distr RealSeries RealExp StdOrder StdBigop.
require import CoupletAnalysis CoupletNoise.

theory Laplace.
import AllCore List Distr RealSeries RealExp StdOrder StdBigop RealOrder Bigreal Noise.

(* The masses are multiples of these. *)
op decay (b : real) (k : int) : real = exp (- `|k|%r / b).

(* The same, as a statement writes it. *)
lemma decay_written b k : 0 <= k => Analysis.exp ((-k%r) / b) = decay b k.
proof. by move=> ge0; rewrite /decay /Analysis.exp IntOrder.ger0_norm //; congr; ring. qed.

(* Each is positive, *)
lemma decay_gt0 b k : 0%r < decay b k.
proof. exact exp_gt0. qed.

(* and they fall. *)
lemma decay_lt1 b : 0%r < b => decay b 1 < 1%r.
proof. by move=> pos; have := exp_mono_ltr (- 1%r / b) 0%r; rewrite exp0 /decay /#. qed.

(* Each step away from 0 does so by the same factor. *)
lemma decay_step b n : 0 <= n => decay b (n + 1) = decay b 1 * decay b n.
proof. by move=> ge0; rewrite /decay -expD !IntOrder.ger0_norm 1..3:/# !fromintD; congr; ring. qed.

(* Their sum from -n to n. *)
lemma decay_window b n : 0 <= n =>
  (1%r - decay b 1) * BRA.bigi predT (decay b) (- n) (n + 1) = 1%r + decay b 1 - 2%r * decay b (n + 1).
proof.
have one : decay b 0 = 1%r by rewrite /decay IntOrder.normr0 /= exp0.
elim: n => [|n ge0 ih] /=; first by rewrite BRA.big_int1 one; ring.
rewrite BRA.big_ltn 1:/# (BRA.big_int_recr (n + 1)) 1:/# (: - (n + 1) + 1 = - n) 1:/#.
have -> : decay b (- (n + 1)) = decay b (n + 1) by rewrite /decay IntOrder.normrN.
have /= -> := decay_step b (n + 1) _; first smt().
by rewrite !RField.mulrDr ih; ring.
qed.

(* So each finite sum is bounded, *)
lemma decay_parts b J : 0%r < b => uniq J => BRA.big predT (decay b) J <= (1%r + decay b 1) / (1%r - decay b 1).
proof.
move=> /decay_lt1 lt1 distinct.
have [n [ge0 inside]] : exists n, 0 <= n /\ forall k, k \in J => `|k| <= n.
+ by elim: (J) => [|k t [n ih]]; [exists 0 | exists (max n `|k|) => /#].
pose cut k := if `|k| <= n then decay b k else 0%r.
apply (ler_trans (BRA.big predT cut J)); first by apply ler_sum_seq => k /inside @/cut ->.
have few : forall k, cut k <> 0%r => k \in range (- n) (n + 1) by move=> k; rewrite mem_range /#.
apply (ler_trans (sum cut)).
+ by apply ler_big_sum => //; [smt(decay_gt0) | apply (summable_fin _ _ few)].
rewrite (sumE_fin _ _ (range_uniq _ _) few) (BRA.eq_big_int _ _ _ (decay b)) 1:/#.
rewrite ler_pdivl_mulr 1:/# RField.mulrC decay_window //.
by have := decay_gt0 b (n + 1); smt().
qed.

(* and the series converges *)
lemma decay_summable b : 0%r < b => summable (decay b).
proof.
move=> pos; exists ((1%r + decay b 1) / (1%r - decay b 1)) => J /(decay_parts b J pos).
by apply ler_trans; apply Bigreal.ler_sum => k _ /=; rewrite gtr0_norm 1:decay_gt0.
qed.

(* to that bound. *)
lemma decay_total b : 0%r < b => sum (decay b) = (1%r + decay b 1) / (1%r - decay b 1).
proof.
move=> pos; have lt1 := decay_lt1 b pos; have sm := decay_summable b pos.
apply ler_anti; split=> [|_]; first by apply (lerfin_sum _ _ sm) => J; apply decay_parts.
rewrite ler_pdivr_mulr 1:/# RField.mulrC lerNgt; apply negP => short.
pose gap := (1%r + decay b 1 - (1%r - decay b 1) * sum (decay b)) / 2%r; pose n := max 0 (ceil (- ln gap * b)).
have small : decay b (n + 1) < gap.
+ rewrite /decay -(expK gap) 1:/# exp_mono_ltr ltr_oppl ltr_pdivl_mulr //.
  by have := ceil_ge (- ln gap * b); rewrite /n; move: (ln gap); clear; smt().
have part : BRA.bigi predT (decay b) (- n) (n + 1) <= sum (decay b).
+ by apply ler_big_sum => //; [move=> k; apply/ltrW/decay_gt0 | apply range_uniq].
have := ler_wpmul2l (1%r - decay b 1) _ _ _ part; first smt().
by rewrite decay_window; [rewrite /n; clear; smt() | move: small; rewrite /gap; clear; smt()].
qed.

(* The mass at the center. *)
op peak (b : real) : real = (1%r - decay b 1) / (1%r + decay b 1).

(* The two, as a statement writes them. *)
lemma written b k :
  (1%r - Analysis.exp ((-1%r) / b)) / (1%r + Analysis.exp ((-1%r) / b)) * Analysis.exp ((-`|k|%r) / b) = peak b * decay b k.
proof. by rewrite (decay_written b 1) // (decay_written b `|k|) 1:IntOrder.normr_ge0 /peak /decay IntOrder.normr_id. qed.

(* It is positive. *)
lemma peak_gt0 b : 0%r < b => 0%r < peak b.
proof. by move=> /decay_lt1 lt1; have gt0 := decay_gt0 b 1; apply divr_gt0 => /#. qed.

(* The masses add up to 1. *)
lemma series c b : 0%r < b =>
  summable (fun s => peak b * decay b (s - c)) /\ sum (fun s => peak b * decay b (s - c)) = 1%r.
proof.
move=> pos; have moves : bijective (fun (s : int) => s - c) by exists (fun s => s + c) => /#.
have sm := decay_summable b pos; split; first exact (summableZ _ (peak b) (summable_bij _ _ moves sm)).
have lt1 := decay_lt1 b pos; have gt0 := decay_gt0 b 1.
by rewrite sumZ (sum_reindex _ _ moves sm) decay_total // /peak; field; smt().
qed.

(* So they are those of the distribution, *)
lemma peak_mass c b s : 0%r < b => mu1 (laplace c b) s = peak b * decay b (s - c).
proof.
move=> pos; have [sm total] := series c b pos.
have -> : laplace c b = mk (fun s => peak b * decay b (s - c)).
+ by rewrite /laplace; congr; apply fun_ext => t; rewrite ifT // written.
have ge0 : forall t, 0%r <= peak b * decay b (t - c) by move=> t; rewrite ltrW mulr_gt0 ?decay_gt0 peak_gt0.
by rewrite muK //; split=> // J distinct; rewrite -total; apply ler_big_sum.
qed.

(* which are these when they are written out. *)
lemma laplace_mass c b s : 0%r < b =>
  mu1 (laplace c b) s
    = (1%r - Analysis.exp ((-1%r) / b)) / (1%r + Analysis.exp ((-1%r) / b)) * Analysis.exp ((-`|s - c|%r) / b).
proof. by move=> pos; rewrite written peak_mass. qed.

(* It has all the mass, *)
lemma laplace_ll c b : 0%r < b => is_lossless (laplace c b).
proof.
move=> pos; have [_ total] := series c b pos.
by rewrite /is_lossless weightE -total; apply eq_sum => s /=; apply peak_mass.
qed.

(* and every value. *)
lemma laplace_support c b s : 0%r < b => (s \in laplace c b <=> true).
proof. by move=> pos; rewrite /support peak_mass //= mulr_gt0 ?decay_gt0 ?peak_gt0. qed.

(* The ratio of two masses, at one scale; *)
lemma moved c1 b1 c2 b2 s t price : 0%r < b1 => b1 = b2 => price = (`|t - c2| - `|s - c1|)%r / b1 =>
  mu1 (laplace c1 b1) s = Analysis.exp price * mu1 (laplace c2 b2) t.
proof.
move=> pos <- ->; rewrite !peak_mass // RField.mulrCA; congr.
by rewrite /decay /Analysis.exp -expD fromintB; congr; ring.
qed.

(* the same for the first draw of a group; *)
lemma first_moved c1 b1 c2 b2 s t price p q : 0%r < b1 => b1 = b2 =>
  p = Analysis.exp (price - (`|t - c2| - `|s - c1|)%r / b1) * q =>
  mu1 (laplace c1 b1) s * p = Analysis.exp price * (mu1 (laplace c2 b2) t * q).
proof.
move=> pos same ->; rewrite (moved c1 b1 c2 b2 s t _ pos same (eq_refl _)) /Analysis.exp.
pose own := (`|t - c2| - `|s - c1|)%r / b1.
by rewrite (: exp price = exp (price - own) * exp own); [rewrite -expD; congr |]; ring.
qed.

(* and for no draw. *)
lemma none_moved price : price = 0%r => 1%r = Analysis.exp price * 1%r.
proof. by move=> ->; rewrite /Analysis.exp exp0. qed.

(* The chance that a sample lies at least k above its center. *)
op [opaque smt_opaque] tail (k : int) (b : real) : real = mu (laplace 0 b) (fun s => k <= s).

(* A one-to-one map that scales the masses in an event scales its chance. *)
lemma scaled (f g : int -> int) (d1 d2 : int distr) (e1 e2 : int -> bool) (w : real) : cancel f g => cancel g f =>
  (forall s, e1 (f s) = e2 s) => (forall s, e2 s => mu1 d1 (f s) = w * mu1 d2 s) => mu d1 e1 = w * mu d2 e2.
proof.
move=> fg gf same masses; rewrite (muE d1) (muE d2) -sumZ -(sum_reindex f) 2:summable_mu1_cond; first by exists g.
by apply eq_sum => s @/(\o) /=; rewrite same; case: (e2 s) => [/masses|].
qed.

(* So the center does not matter. *)
lemma tail_at c b k : 0%r < b => mu (laplace c b) (fun s => k <= s) = tail (k - c) b.
proof.
move=> pos; rewrite /tail -(RField.mul1r (mu (laplace 0 b) _)).
by apply (scaled (fun s => s + c) (fun s => s - c)) => s /=; [smt() | smt() | smt() | rewrite !peak_mass // /#].
qed.

(* Two neighbouring tails differ by a mass. *)
lemma tail_next k b : tail k b = mu1 (laplace 0 b) k + tail (k + 1) b.
proof. by rewrite /tail -mu_disjoint => [s @/predI @/pred1 /#|]; apply mu_eq => s @/predU @/pred1 /#. qed.

(* The same, written out. *)
lemma tail_step k b j : 0%r < b /\ j = k + 1 =>
  tail k b - tail j b
    = (1%r - Analysis.exp ((-1%r) / b)) / (1%r + Analysis.exp ((-1%r) / b)) * Analysis.exp ((-`|k - 0|%r) / b).
proof. by move=> [pos ->]; rewrite -(laplace_mass 0 b k pos) (tail_next k); ring. qed.

(* A tail is a chance, and is never empty. *)
lemma tail_range k b : 0%r < b => 0%r < tail k b <= 1%r.
proof.
move=> pos; split=> [|_]; last by rewrite /tail le1_mu.
by rewrite /tail witness_support; exists k; rewrite /= laplace_support.
qed.

(* Tails shrink. *)
lemma tail_order k b j : 0%r < b /\ k <= j => tail j b <= tail k b.
proof. by move=> [_ le]; rewrite /tail; apply mu_sub => s /#. qed.

(* What one leaves out is the mirror image of another. *)
lemma tail_mirror k b j : 0%r < b /\ k + j = 1 => tail k b + tail j b = 1%r.
proof.
move=> [pos both]; have : mu (laplace 0 b) (predC (fun s => k <= s)) = 1%r * tail j b.
+ rewrite /tail; apply (scaled (fun (s : int) => - s) (fun (s : int) => - s)) => s /=; [smt() | smt() | smt() |].
  by rewrite !peak_mass // /decay /= IntOrder.normrN.
by rewrite mu_not laplace_ll // /tail /#.
qed.

(* Past the center, a tail is a geometric series. *)
lemma tail_exact k b : 0%r < b /\ 0 <= k => tail k b * (1%r + Analysis.exp ((-1%r) / b)) = Analysis.exp ((-k%r) / b).
proof.
move=> [pos ge0]; have lt1 := decay_lt1 b pos; have gt0 := decay_gt0 b 1.
have falls : tail (k + 1) b = decay b 1 * tail k b.
+ rewrite /tail; apply (scaled (fun s => s + 1) (fun s => s - 1)) => s /=; [smt() | smt() | smt() |].
  by move=> far; rewrite !peak_mass //= decay_step 1:/#; ring.
rewrite (decay_written b 1) // (decay_written b k) //.
have : tail k b * (1%r - decay b 1) = peak b * decay b k.
+ by have := tail_next k b; rewrite falls peak_mass //=; move: (peak b * _); clear; smt().
move=> step; apply (RField.mulIf (1%r - decay b 1)); first smt().
by rewrite RField.mulrAC step /peak; field; smt().
qed.

(* So it falls exponentially. *)
lemma tail_bound k b : 0%r < b => tail k b <= Analysis.exp ((-k%r) / b).
proof.
move=> pos; have [lo hi] := tail_range k b pos; case: (0 <= k) => sign.
+ by rewrite -tail_exact // ler_pemulr 1:ltrW // ler_addl; apply/ltrW/exp_gt0.
by apply (ler_trans 1%r); [exact hi | rewrite /Analysis.exp -exp0 exp_mono divr_ge0 /#].
qed.
end Laplace.
