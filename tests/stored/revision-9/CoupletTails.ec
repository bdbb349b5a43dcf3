(* The geometric and Poisson distributions are proper, and have two moments. EasyCrypt's library has no series for exp,
   so it is squeezed out of 1 + x <= exp x, in n steps of x / n. *)
require AllCore List Distr RealSeries StdOrder StdBigop Binomial RealExp.
require import CoupletIntegers CoupletExponentials CoupletAnalysis.

theory Tails.
import AllCore List Distr RealSeries StdOrder StdBigop Binomial RealOrder Bigreal BRA Integers.

op sq (x : real) : real = x * x.

(* A square is not negative. *)
lemma sq_ge0 x : 0%r <= sq x.
proof. smt(). qed.

(* What stays bounded when it is multiplied by each integer is not positive. *)
lemma vanishing (a c : real) : (forall (k : int), 1 <= k => a * k%r <= c) => a <= 0%r.
proof.
move=> small; case: (a <= 0%r) => // /ltrNge pos; have [k] := Exponentials.integer_above (c / a).
by rewrite ltr_pdivr_mulr //; have := small (max 1 k) _; smt().
qed.

(* A sum of functions with means has one. *)
lemma hasE_add ['a] (d : 'a distr) f g : hasE d f => hasE d g => hasE d (fun v => f v + g v).
proof. by move=> hf hg; apply: eq_summable (summableD _ _ hf hg) => v /=; ring. qed.

(* The laws of exp, in the forms that rewrite: for a sum, *)
lemma exp_of_sum x y : Analysis.exp (x + y) = Analysis.exp x * Analysis.exp y.
proof. exact RealExp.expD. qed.

(* at 0, *)
lemma exp_at_zero : Analysis.exp 0%r = 1%r.
proof. exact RealExp.exp0. qed.

(* and from above. *)
lemma exp_above x : (1%r - x) * Analysis.exp x <= 1%r.
proof.
have := ler_wpmul2r _ (ltrW _ _ (Exponentials.exp_sign x)) _ _ (Exponentials.exp_tangent (-x)).
by rewrite -exp_of_sum /= exp_at_zero.
qed.

(* A series whose partial sums are bounded converges, *)
lemma series_bounded (f : int -> real) (c : real) : (forall k, 0%r <= f k) => (forall k, k < 0 => f k = 0%r) =>
  (forall m, 0 <= m => bigi predT f 0 (m + 1) <= c) => summable f /\ forall s, uniq s => big predT f s <= c.
proof.
move=> ge0 left_ below; suff parts : forall s, uniq s => big predT f s <= c.
+ by split=> //; exists c => s /parts; apply ler_trans; apply Bigreal.ler_sum => /#.
move=> s uq; have [m [m_ge0 top]] : exists m, 0 <= m /\ forall k, k \in s => k <= m.
+ by elim: (s) => [|k t [m hm]]; [exists 0 | exists (max k m) => /#].
apply (ler_trans _ _ _ _ (below m m_ge0)).
have -> : big predT f s = sum (fun k => if k \in s then f k else 0%r).
+ by rewrite (sumE_fin _ s) // 1:/#; apply eq_big_seq => /#.
rewrite (sumE_fin _ (range 0 (m + 1))) 1:range_uniq; first by move=> k /=; rewrite mem_range /#.
by apply Bigreal.ler_sum => /#.
qed.

(* and to their limit. *)
lemma series_value (f : int -> real) (c gap : real) : (forall k, 0%r <= f k) => (forall k, k < 0 => f k = 0%r) =>
  (forall m, 0 <= m => bigi predT f 0 (m + 1) <= c) => (forall n, 1 <= n => (c - bigi predT f 0 (n + 1)) * n%r <= gap) =>
  (forall s, uniq s => big predT f s <= c) /\ sum f = c.
proof.
move=> ge0 left_ below near; have [converges parts] := series_bounded f c ge0 left_ below.
split=> //; have := lerfin_sum f c converges parts.
suff : c - sum f <= 0%r by smt().
apply (vanishing _ gap) => n ge1; apply (ler_trans _ _ _ _ (near n ge1)); apply ler_wpmul2r; 1: smt().
by have := ler_big_sum f (range 0 (n + 1)) ge0 (range_uniq _ _) converges; smt().
qed.

op [smt_opaque] term (x : real) (k : int) : real = x ^ k / (fact k)%r.
op [smt_opaque] terms (m : int) (x : real) : real = bigi predT (term x) 0 m.

(* Factorials are positive, *)
lemma fact_positive k : 0 < fact k.
proof. by elim/natind: k => [k /fact0 -> | k ge0 ih] //; rewrite factS /#. qed.

(* so the terms of the series for exp are not negative. *)
lemma term_ge0 x k : 0%r <= x => 0%r <= term x k.
proof. by move=> ge0; apply divr_ge0; [exact expr_ge0 | have := fact_positive k; smt()]. qed.

(* The first is 1, *)
lemma term_zero x : term x 0 = 1%r.
proof. by rewrite /term RField.expr0 fact0. qed.

(* and each gives the next. *)
lemma term_step x k : 0 <= k => (k + 1)%r * term x (k + 1) = x * term x k.
proof.
move=> ge0; rewrite /term RField.exprS // factS // fromintM; have := fact_positive k.
by move: (x ^ k) (fact k) => y z pos; field; smt().
qed.

(* A term grows as its derivative says. *)
lemma term_gap a b k : 0%r <= a <= b => 0 <= k =>
  (b - a) * term a k <= term b (k + 1) - term a (k + 1) <= (b - a) * term b k.
proof.
move=> [a_ge0 le]; elim: k => [|k ge0 [low high]].
+ by have /= -> := term_step a 0; have /= -> := term_step b 0; rewrite !term_zero.
have b_ge0 : 0%r <= b by smt().
have pos : 0%r < (k + 1 + 1)%r by smt().
have next : (k + 1 + 1)%r * (term b (k + 1 + 1) - term a (k + 1 + 1)) = b * term b (k + 1) - a * term a (k + 1).
+ by rewrite RField.mulrBr !term_step /#.
split=> [|_]; rewrite -(ler_pmul2l _ pos) next.
+ have -> : (k + 1 + 1)%r * ((b - a) * term a (k + 1)) = (b - a) * ((k + 1)%r * term a (k + 1) + term a (k + 1)).
  + by rewrite (fromintD (k + 1)); ring.
  have := ler_wpmul2l a a_ge0 _ _ low; have : 0%r <= (b - a) * term a k by apply mulr_ge0; smt(term_ge0).
  by rewrite term_step //; move: low le; move: (term a k) (term a (k + 1)) (term b (k + 1)) => x y z; clear; smt().
have -> : (k + 1 + 1)%r * ((b - a) * term b (k + 1)) = (b - a) * ((k + 1)%r * term b (k + 1) + term b (k + 1)).
+ by rewrite (fromintD (k + 1)); ring.
have := ler_wpmul2l b b_ge0 _ _ high; have : 0%r <= (b - a) * term a k by apply mulr_ge0; smt(term_ge0).
by rewrite term_step //; move: low le; move: (term a k) (term b k) (term a (k + 1)) (term b (k + 1)) => w x y z; clear; smt().
qed.

(* One more term. *)
lemma terms_step m x : 0 <= m => terms (m + 1) x = terms m x + term x m.
proof. by move=> ge0; rewrite /terms big_int_recr. qed.

(* The partial sums are not negative, *)
lemma terms_ge0 m x : 0%r <= x => 0%r <= terms m x.
proof. by move=> ge0; apply sumr_ge0 => k _; apply term_ge0. qed.

(* grow as their derivatives say, *)
lemma terms_gap a b m : 0%r <= a <= b => 0 <= m =>
  (b - a) * terms m a <= terms (m + 1) b - terms (m + 1) a <= (b - a) * terms m b.
proof.
move=> le; elim: m => [|m ge0 ih]; first by rewrite !terms_step // !term_zero /terms !big_geq.
rewrite !(terms_step (m + 1)) 1,2:/#; have := term_gap a b m le ge0.
have -> : (b - a) * terms (m + 1) a = (b - a) * terms m a + (b - a) * term a m by rewrite terms_step //; ring.
have -> : (b - a) * terms (m + 1) b = (b - a) * terms m b + (b - a) * term b m by rewrite terms_step //; ring.
by move: ih; clear; smt().
qed.

(* and start at 1. *)
lemma terms_at_zero m : 0 <= m => terms (m + 1) 0%r = 1%r.
proof.
elim: m => [|m ge0 ih]; first by rewrite terms_step // term_zero /terms big_geq.
by rewrite terms_step 1:/# ih; have := term_step 0%r m ge0; smt().
qed.

(* One sequence grows by at most 1 / (1 - h), and the other by at least 1 + h. *)
lemma race (slow fast : int -> real) (h : real) n : 0%r <= h => 0 <= n => slow 0 <= fast 0 =>
  (forall j, 0 <= j => 0%r <= slow j /\ 0%r <= fast j /\ (1%r - h) * slow (j + 1) <= slow j /\ (1%r + h) * fast j <= fast (j + 1)) =>
  (1%r - n%r * sq h) * slow n <= fast n.
proof.
move=> h_ge0 ge0 start grow; elim: n ge0 => [|j ge0 ih] //.
have [_ [_ [slower faster]]] := grow j ge0; have [slow_ge0 [fast_ge0 _]] := grow (j + 1) _; 1: smt().
have sq_pos := sq_ge0 h; case: (1%r - j%r * sq h <= 0%r) => [past|/ltrNge /ltrW room].
+ by apply (ler_trans 0%r) => //; apply mulr_le0_ge0 => //; move: past sq_pos; move: (sq h); clear; smt().
apply (ler_trans _ _ _ _ faster); apply (ler_trans ((1%r + h) * ((1%r - j%r * sq h) * ((1%r - h) * slow (j + 1))))).
+ have -> : (1%r + h) * ((1%r - j%r * sq h) * ((1%r - h) * slow (j + 1)))
    = (1%r - (j + 1)%r * sq h) * slow (j + 1) + j%r * sq (sq h) * slow (j + 1) by rewrite /sq fromintD; ring.
  by rewrite ler_addl mulr_ge0 // mulr_ge0 ?sq_ge0 le_fromint.
by apply ler_wpmul2l; [smt() | apply (ler_trans _ _ _ _ ih); apply ler_wpmul2l].
qed.

(* So n steps of x / n bring exp and its series close. *)
lemma squeezed x n m : 0%r <= x => 1 <= n => 0 <= m =>
  (terms (m + 1) x - Analysis.exp x) * n%r <= sq x * terms (m + 1) x /\ (Analysis.exp x - terms (n + 1) x) * n%r <= sq x * Analysis.exp x.
proof.
move=> x_ge0 ge1 m_ge0; pose h := x / n%r.
have h_ge0 : 0%r <= h by apply divr_ge0; smt().
have whole : n%r * h = x by rewrite /h; field; smt().
have at : forall j, 0 <= j => 0%r <= j%r * h <= (j + 1)%r * h /\ (j + 1)%r * h = j%r * h + h.
+ by move=> j; move: (h) h_ge0; clear; smt().
have finish : forall (y z : real), (1%r - n%r * sq h) * y <= z => (y - z) * n%r <= sq x * y.
+ move=> y z le; have -> : sq x * y = (y - (1%r - n%r * sq h) * y) * n%r by rewrite -whole /sq; ring.
  by apply ler_wpmul2r; [smt() | rewrite ler_add2l ler_opp2].
split; apply finish.
+ have /= := race (fun j => terms (m + 1) (j%r * h)) (fun j => Analysis.exp (j%r * h)) h n h_ge0 _ _ _; last by rewrite whole.
  + smt().
  + by rewrite /= terms_at_zero // exp_at_zero.
  move=> j /at [] /=; move: (j%r * h) ((j + 1)%r * h) => a b le ->>.
  rewrite terms_ge0 1:/# (ltrW _ _ (Exponentials.exp_sign a)) /=; split.
  + have [_] := terms_gap _ _ m le m_ge0; have := terms_step m (a + h) m_ge0; have := term_ge0 (a + h) m _; 1: smt().
    by move: (h) h_ge0; clear; smt().
  by rewrite exp_of_sum RField.mulrC ler_wpmul2l; [exact/ltrW/Exponentials.exp_sign | exact Exponentials.exp_tangent].
have /= := race (fun j => Analysis.exp (j%r * h)) (fun j => terms (j + 1) (j%r * h)) h n h_ge0 _ _ _; last by rewrite whole.
+ smt().
+ by rewrite /= (terms_at_zero 0) // exp_at_zero.
move=> j ge0; have [] /= := at j ge0; move: (j%r * h) ((j + 1)%r * h) => a b le ->>.
rewrite terms_ge0 1:/# (ltrW _ _ (Exponentials.exp_sign a)) /=; split.
+ by rewrite exp_of_sum RField.mulrCA ler_pimulr; [exact/ltrW/Exponentials.exp_sign | exact exp_above].
have /= [+ _] := terms_gap _ _ (j + 1) le _; 1: smt().
have /= := terms_step (j + 1) a _; 1: smt().
have := term_ge0 a (j + 1) _; 1: smt().
by move: (h); clear; smt().
qed.

op poisson_at (r : real) (k : int) : real = if 0 <= k /\ 0%r <= r then Analysis.exp (-r) * term r k else 0%r.

(* These are the masses in the definition. *)
lemma poissonE r : poisson r = mk (poisson_at r).
proof. by rewrite /Integers.poisson. qed.

(* The masses sum to 1. *)
lemma poisson_series r : 0%r <= r => isdistr (poisson_at r) /\ sum (poisson_at r) = 1%r.
proof.
move=> ge0; have weight := ltrW _ _ (Exponentials.exp_sign (-r)).
have unit : Analysis.exp (-r) * Analysis.exp r = 1%r by rewrite -exp_of_sum /= exp_at_zero.
have sign : forall k, 0%r <= poisson_at r k.
+ by move=> k; rewrite /poisson_at; have := mulr_ge0 _ _ weight (term_ge0 r k ge0); smt().
have part : forall m, bigi predT (poisson_at r) 0 m = Analysis.exp (-r) * terms m r.
+ by move=> m; rewrite /terms mulr_sumr; apply eq_big_int => /#.
have [parts total] := series_value (poisson_at r) 1%r (sq r) sign _ _ _; last by split=> //; split.
+ smt().
+ move=> m m_ge0; rewrite part -unit ler_wpmul2l // -subr_le0.
  by apply (vanishing _ (sq r * terms (m + 1) r)) => n ge1; have [] := squeezed r n m ge0 ge1 m_ge0.
move=> n ge1; have [_ /(ler_wpmul2l _ weight)] := squeezed r n 0 ge0 ge1 _ => //.
by rewrite part RField.mulrA RField.mulrBr RField.mulrCA unit.
qed.

(* Its masses. *)
lemma poisson1E r k : 0%r <= r => mu1 (poisson r) k = if 0 <= k then Analysis.exp (-r) * (r ^ k / (fact k)%r) else 0%r.
proof. by move=> ge0; have [isd _] := poisson_series r ge0; rewrite poissonE muK // /poisson_at ge0. qed.

(* So the distribution is proper. *)
lemma poisson_ll r : 0%r <= r => is_lossless (poisson r).
proof. by move=> /poisson_series [isd total]; rewrite /is_lossless weightE -total; apply eq_sum => k; rewrite poissonE; apply muK. qed.

(* A factor k moves the sample up by 1, which gives the mean of each polynomial. *)
lemma poisson_shift r (f : int -> real) : 0%r <= r => hasE (poisson r) (fun k => f (k + 1)) =>
  hasE (poisson r) (fun k => k%r * f k) /\ E (poisson r) (fun k => k%r * f k) = r * E (poisson r) (fun k => f (k + 1)).
proof.
move=> ge0 has; have [isd _] := poisson_series r ge0.
have slide : bijective (fun (k : int) => k - 1) by exists (fun (k : int) => k + 1) => /#.
have /= scaled := hasEZ _ _ r has; rewrite -expZ /hasE /E /=.
have -> : (fun (k : int) => k%r * f k * mu1 (poisson r) k)
  = (fun k => r * f (k + 1) * mu1 (poisson r) k) \o (fun (k : int) => k - 1).
+ apply fun_ext => k; rewrite /(\o) /= poissonE !muK // /poisson_at ge0 /=.
  case: (0 <= k - 1) => [big|small]; last by have [->|/ltzNge ->] : k = 0 \/ k < 0 by smt().
  have /= step := term_step r (k - 1) big; rewrite (: 0 <= k) 1:/# /=.
  by apply (eq_trans _ (f k * Analysis.exp (-r) * (k%r * term r k))); [ring | rewrite step; ring].
by rewrite summable_bij // sum_reindex.
qed.

(* Its mean is its rate. *)
lemma poisson_mean r : 0%r <= r => hasE (poisson r) (fun (k : int) => k%r) /\ E (poisson r) (fun (k : int) => k%r) = r.
proof. by move=> ge0; have /= := poisson_shift r (fun _ => 1%r) ge0 (hasEC _ 1%r); rewrite expC poisson_ll. qed.

op geometric_at (p : real) (k : int) : real = if 1 <= k /\ 0%r < p <= 1%r then p * (1%r - p) ^ (k - 1) else 0%r.

(* These are the masses in the definition. *)
lemma geometricE p : geometric p = mk (geometric_at p).
proof. by rewrite /Integers.geometric. qed.

(* The masses sum to 1. *)
lemma geometric_series p : 0%r < p <= 1%r => isdistr (geometric_at p) /\ sum (geometric_at p) = 1%r.
proof.
move=> proper; have power : forall k, 0%r <= (1%r - p) ^ k by move=> k; apply expr_ge0; smt().
have sign : forall k, 0%r <= geometric_at p k.
+ by move=> k; rewrite /geometric_at; have := power (k - 1); move: ((1%r - p) ^ (k - 1)) => y; smt().
have part : forall m, 0 <= m => bigi predT (geometric_at p) 0 (m + 1) = 1%r - (1%r - p) ^ m.
+ elim=> [|m ge0 ih]; first by rewrite big_int1 RField.expr0.
  by rewrite big_int_recr 1:/# ih RField.exprS // /geometric_at proper (: 1 <= m + 1) 1:/# /=; ring.
have fades : forall n, 0 <= n => (1%r - p) ^ n * n%r * p <= 1%r - (1%r - p) ^ n.
+ elim=> [|n ge0]; first by rewrite RField.expr0.
  have : (1%r - p) ^ n <= 1%r by apply exprn_ile1; smt().
  by rewrite RField.exprS // fromintD; move: ((1%r - p) ^ n) n%r proper => y z; clear; smt().
have [parts total] := series_value (geometric_at p) 1%r (1%r / p) sign _ _ _; last by split=> //; split.
+ smt().
+ by move=> m ge0; rewrite part //; have := power m; smt().
move=> n ge1; rewrite part 1:/# ler_pdivl_mulr 1:/#.
by have := fades n _; 1: smt(); have := power n; move: ((1%r - p) ^ n) => y; smt().
qed.

(* So the distribution is proper. *)
lemma geometric_ll p : 0%r < p <= 1%r => is_lossless (geometric p).
proof. by move=> /geometric_series [isd total]; rewrite /is_lossless weightE -total; apply eq_sum => k; rewrite geometricE; apply muK. qed.

(* With no memory: the first trial succeeds, or all starts again one trial later. *)
lemma geometric_shift p (f : int -> real) : 0%r < p <= 1%r =>
  hasE (geometric p) f => hasE (geometric p) (fun k => f (k + 1)) =>
  E (geometric p) f = p * f 1 + (1%r - p) * E (geometric p) (fun k => f (k + 1)).
proof.
move=> proper has has_next; have [isd _] := geometric_series p proper.
have slide : bijective (fun (k : int) => k - 1) by exists (fun (k : int) => k + 1) => /#.
have /= scaled := hasEZ _ _ (1%r - p) has_next; rewrite -expZ /E (sumD1 _ 1 has) /=; congr.
+ by rewrite geometricE muK // /geometric_at proper /= RField.expr0; ring.
rewrite -(sum_reindex _ _ slide scaled); apply eq_sum => k; rewrite /(\o) /= geometricE !muK // /geometric_at proper /=.
case: (1 <= k - 1) => [big|small]; last by have [->|/ltzNge ->] : k = 1 \/ k < 1 by smt().
have /= -> := RField.exprS (1%r - p) (k - 2) _; 1: smt().
by rewrite (: k <> 1) 1:/# (: 1 <= k) 1:/# /=; ring.
qed.

(* All that a potential may use: the mean of a polynomial of degree 2. *)
op [opaque] moments (d : int distr) (m1 m2 : real) : bool = forall (a b c : real) (g : int -> real),
  (forall k, g k = a + b * k%r + c * sq k%r) => hasE d g /\ E d g = a + b * m1 + c * m2.

(* The means of k and of its square give all those. *)
lemma own_moments (d : int distr) : is_lossless d => hasE d (fun (k : int) => sq k%r) =>
  moments d (E d (fun (k : int) => k%r)) (E d (fun (k : int) => sq k%r)).
proof.
move=> proper has2; have has1 : hasE d (fun (k : int) => k%r) by apply (hasE_le _ _ _ has2) => /#.
rewrite /moments => a b c g shape; have -> : g = fun (k : int) => a + b * k%r + c * sq k%r by apply fun_ext.
have /= linear := hasEZ _ _ b has1; have /= square := hasEZ _ _ c has2; have /= low := hasE_add _ _ _ (hasEC d a) linear.
by rewrite (hasE_add _ _ _ low square) (expD _ _ _ low square) (expD _ _ _ (hasEC d a) linear) expC proper !expZ.
qed.

(* Those of a Poisson count, *)
lemma poisson_moments r : 0%r <= r => moments (poisson r) r (sq r + r).
proof.
move=> ge0; have [has1 mean] := poisson_mean r ge0; have /= next := hasE_add _ _ _ has1 (hasEC _ 1%r).
have same : (fun (k : int) => (k + 1)%r) = (fun (k : int) => k%r + 1%r) by apply fun_ext => /#.
have /= := poisson_shift r (fun (k : int) => k%r) ge0; rewrite same => /(_ next) [has2 second].
have := own_moments _ (poisson_ll r ge0) has2; rewrite /sq second (expD _ _ _ has1 (hasEC _ 1%r)) expC poisson_ll // mean.
by rewrite RField.mulrDr.
qed.

(* and those of a geometric wait. *)
lemma geometric_moments p : 0%r < p <= 1%r => moments (geometric p) (inv p) (2%r * sq (inv p) - inv p).
proof.
move=> proper; have [isd _] := geometric_series p proper; have nonzero : p <> 0%r by smt().
have power : forall k, 0%r <= (1%r - p) ^ k by move=> k; apply expr_ge0; smt().
pose rest := fun (m : int) => sq m%r + 2%r * m%r / p + (2%r - p) / sq p.
have has2 : hasE (geometric p) (fun (k : int) => sq k%r).
+ have [] // := series_bounded (fun (k : int) => sq k%r * mu1 (geometric p) k) (rest 0) _ _ _.
  + by move=> k /=; apply/mulr_ge0/ge0_mu/sq_ge0.
  + by move=> k negative /=; rewrite geometricE muK // /geometric_at (: !1 <= k) 1:/#.
  move=> m ge0; suff -> : bigi predT (fun (k : int) => sq k%r * mu1 (geometric p) k) 0 (m + 1) = rest 0 - (1%r - p) ^ m * rest m.
  + rewrite ler_naddr // oppr_le0 mulr_ge0 1:power /rest.
    by rewrite addr_ge0 1:addr_ge0 ?divr_ge0 ?sq_ge0 /#.
  elim: m ge0 => [|m ge0 ih]; first by rewrite big_int1 RField.expr0 /sq.
  rewrite big_int_recr 1:/# ih /= geometricE muK // RField.exprS // /geometric_at proper (: 1 <= m + 1) 1:/# /= /rest /sq fromintD.
  by move: ((1%r - p) ^ m) => y; field; rewrite ?RField.expf_eq0 nonzero.
have := own_moments _ (geometric_ll p proper) has2.
pose m1 := E (geometric p) (fun (k : int) => k%r); pose m2 := E (geometric p) (fun (k : int) => sq k%r).
move=> own; have := own; rewrite {1}/moments => mean.
have [has1 _] := mean 0%r 1%r 0%r (fun (k : int) => k%r) _ => //.
have [next1 eq1] := mean 1%r 1%r 0%r (fun (k : int) => (k + 1)%r) _; first smt().
have [next2 eq2] := mean 1%r 2%r 1%r (fun (k : int) => sq (k + 1)%r) _; first by move=> k; rewrite /= /sq fromintD; ring.
have := geometric_shift p _ proper has1 next1; have := geometric_shift p _ proper has2 next2.
rewrite /= eq1 eq2 -/m1 -/m2 /= => second first_.
have one : m1 = inv p by move: (m1) first_ nonzero; clear; smt().
suff <- : m2 = 2%r * sq (inv p) - inv p by rewrite -one.
have unit : p * m1 = 1%r by rewrite one RField.divff.
by rewrite -one; move: (m1) (m2) second unit; clear; smt().
qed.
end Tails.
