(* Chances and means that read only a part of what a program returns. *)
require AllCore Distr RealSeries StdOrder.
require import CoupletSeries CoupletRuns CoupletRatios.

theory Views.
import AllCore Distr RealSeries.

(* A mean of a part is a mean over the law of that part. *)
lemma part_mean ['a 'b] (d : 'a distr) (part : 'a -> 'b) (f : 'b -> real) : Distr.E d (fun v => f (part v)) = Distr.E (dmap d part) f.
proof.
case: (hasE (dmap d part) f) => [/exp_dmap -> //|none].
have := none; rewrite Series.mean_exists_map => nor.
by apply (eq_trans _ 0%r); [exact (sum_Nsbl _ nor) | apply/eq_sym; exact (sum_Nsbl _ none)].
qed.

(* p and q give the chances of two outputs, of which what is seen has one law. *)
op [opaque smt_opaque] alike ['a] (seen : 'a -> 'a) (p q : ('a -> bool) -> real) : bool =
  exists d1 d2, p = mu d1 /\ q = mu d2 /\ dmap d1 seen = dmap d2 seen.

lemma by_chances ['a] (seen : 'a -> 'a) (p q : ('a -> bool) -> real) :
  (exists d, forall e, p e = mu d e) => (exists d, forall e, q e = mu d e) =>
  (forall (e : 'a -> bool), p (fun v => e (seen v)) = q (fun v => e (seen v))) => alike seen p q.
proof.
move=> [d1 /fun_ext ->] [d2 /fun_ext ->] same; rewrite /alike; exists d1 d2 => /=.
by apply eq_distr => v; rewrite !dmap1E; exact (same (pred1 v)).
qed.

lemma alike_sym ['a] (seen : 'a -> 'a) p q : alike seen p q => alike seen q p.
proof. by rewrite /alike => -[d1 d2] [# -> -> same]; exists d2 d1; rewrite same. qed.

(* Any claim on the chances of what is seen, on its means and on their existence then holds of both or neither. *)
lemma carried ['a] (seen : 'a -> 'a) (p q : ('a -> bool) -> real)
    (claim : (('a -> bool) -> real) -> (('a -> real) -> real) -> (('a -> real) -> bool) -> bool) : alike seen p q =>
  claim (fun e => q (fun v => e (seen v))) (fun f => RealSeries.sum (fun v => f (seen v) * q (fun w => w = v)))
        (fun f => summable (fun v => f (seen v) * q (fun w => w = v))) =>
  claim (fun e => p (fun v => e (seen v))) (fun f => RealSeries.sum (fun v => f (seen v) * p (fun w => w = v)))
        (fun f => summable (fun v => f (seen v) * p (fun w => w = v))).
proof.
suff through : forall d,
  claim (fun e => mu d (fun v => e (seen v))) (fun f => RealSeries.sum (fun v => f (seen v) * mu d (fun w => w = v)))
        (fun f => summable (fun v => f (seen v) * mu d (fun w => w = v)))
  = claim (mu (dmap d seen)) (Distr.E (dmap d seen)) (hasE (dmap d seen)).
+ by rewrite /alike => -[d1 d2] [# -> -> same]; rewrite !through same.
move=> d; congr; apply fun_ext => f; [by rewrite dmapE | exact part_mean | by rewrite Series.mean_exists_map].
qed.

(* A bound on the ratio of two runs at each value of a part gives one for each event. *)
lemma scaled ['i 'j 'a 'b 'c] (r1 : 'i -> ('a -> bool) -> real) (r2 : 'j -> ('b -> bool) -> real) x y
    (e : 'a -> 'c) (f : 'b -> 'c) (w : real) (event : 'c -> bool) : Runs.is_run r1 => Runs.is_run r2 =>
  (forall v, r1 x (fun a => e a = v) <= w * r2 y (fun b => f b = v)) =>
  r1 x (fun a => event (e a)) <= w * r2 y (fun b => event (f b)).
proof.
move=> /(Runs.law_of r1 x) [d1 [-> _]] /(Runs.law_of r2 y) [d2 [-> _]] each.
have := Ratios.scaled (dmap d1 e) (dmap d2 f) event w _; last by rewrite !dmapE.
by move=> v _; rewrite !dmap1E; exact each.
qed.

(* If it varies with the value, the bound is a mean, which must exist. *)
lemma weighted ['i 'j 'a 'b 'c] (r1 : 'i -> ('a -> bool) -> real) (r2 : 'j -> ('b -> bool) -> real) x y
    (e : 'a -> 'c) (f : 'b -> 'c) (w : 'c -> real) (event : 'c -> bool) : Runs.is_run r1 => Runs.is_run r2 =>
  (forall v, r1 x (fun a => e a = v) <= w v * r2 y (fun b => f b = v)) =>
  summable (fun b => (if event (f b) then w (f b) else 0%r) * r2 y (fun c => c = b)) =>
  r1 x (fun a => event (e a)) <= RealSeries.sum (fun b => (if event (f b) then w (f b) else 0%r) * r2 y (fun c => c = b)).
proof.
move=> /(Runs.law_of r1 x) [d1 [-> _]] /(Runs.law_of r2 y) [d2 [-> _]] each.
pose g v := if event v then w v else 0%r; move=> /(Series.mean_exists_map d2 f g) finite.
change (mu d1 (event \o e) <= Distr.E d2 (fun b => g (f b))); rewrite part_mean -dmapE muE.
apply ler_sum; [move=> v @/g /= | exact summable_mu1_cond | exact finite].
by case: (event v) => // _; rewrite !dmap1E; exact each.
qed.
end Views.
