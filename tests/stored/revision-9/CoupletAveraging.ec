(* How a mean over one draw is worked out, by the form of what it is the mean of. *)
require AllCore List CoreMap SmtMap Distr RealSeries StdBigop.
require import CoupletSums CoupletMeans CoupletSteps CoupletCompounds CoupletCells CoupletWeighings.

theory Averaging.
import AllCore List CoreMap Distr RealSeries StdBigop Means Steps Compounds.

(* Over finitely many values each mean exists. *)
lemma of_finite ['a] (d : 'a distr) g r : has_mean d g r => has_average d g r.
proof. by rewrite /has_mean /has_average => -[few ->]; rewrite hasE_finite. qed.

(* The converse, for such a distribution. *)
lemma to_finite ['a] (d : 'a distr) g r : Finite.is_finite (support d) => has_average d g r => has_mean d g r.
proof. by rewrite /has_mean /has_average => -> [_ ->]. qed.

(* The same number, written in another way. *)
lemma same ['a] (d : 'a distr) (h g : 'a -> real) r : (forall v, h v = g v) => has_average d g r => has_average d h r.
proof. by move=> /fun_ext ->. qed.

(* A number that does not read the sample. *)
lemma constant ['a] (d : 'a distr) (c : real) : is_lossless d => has_average d (fun _ => c) c.
proof. by move=> whole; rewrite /has_average hasEC expC whole. qed.

(* One that is a at the value p, which has the mass m, and b elsewhere. *)
lemma point ['a] (d : 'a distr) (g : 'a -> real) (p : 'a) (a b m : real) : is_lossless d => mu1 d p = m =>
  (forall v, g v = if v = p then a else b) => has_average d g (b + (a - b) * m).
proof.
move=> whole <- values; apply (average_of_steps b [(pred1 p, a - b)]) => //= [v|]; last by ring.
by rewrite values /pred1 /#.
qed.

(* A sum of two, *)
lemma plus ['a] (d : 'a distr) (g h : 'a -> real) r s :
  has_average d g r => has_average d h s => has_average d (fun v => g v + h v) (r + s).
proof.
rewrite /has_average => -[left_exists <-] [right_exists <-]; rewrite expD //=.
by apply: eq_summable (summableD _ _ left_exists right_exists) => v /=; ring.
qed.

(* a multiple, *)
lemma times ['a] (d : 'a distr) (c : real) (g : 'a -> real) r : has_average d g r => has_average d (fun v => c * g v) (c * r).
proof. by rewrite /has_average => -[has <-]; rewrite hasEZ // expZ. qed.

(* and a choice that does not read the sample. *)
lemma choice ['a] (d : 'a distr) (b : bool) (g h : 'a -> real) r s :
  has_average d g r => has_average d h s => has_average d (fun v => if b then g v else h v) (if b then r else s).
proof. by case: b. qed.

(* The mean of a sum is the sum of the means: for reals, *)
lemma reals ['a] (d : 'a distr) (lo hi : int) (g : 'a -> int -> real) (r : int -> real) :
  (forall j, has_average d (fun v => g v j) (r j)) => has_average d (fun v => Sums.real_sum lo hi (g v)) (Sums.real_sum lo hi r).
proof.
move=> terms; rewrite /Sums.real_sum; elim: (range lo (hi + 1)) => [|j s rest].
+ by rewrite Bigreal.BRA.big_nil; apply (same _ _ _ _ _ (times d 0%r _ _ (terms 0))) => v /=; rewrite Bigreal.BRA.big_nil.
by rewrite Bigreal.BRA.big_consT; apply (same _ _ _ _ _ (plus _ _ _ _ _ (terms j) rest)) => v /=; rewrite Bigreal.BRA.big_consT.
qed.

(* for integers, *)
lemma ints ['a] (d : 'a distr) (lo hi : int) (g : 'a -> int -> int) (r : int -> real) :
  (forall j, has_average d (fun v => (g v j)%r) (r j)) =>
  has_average d (fun v => (Sums.int_sum lo hi (g v))%r) (Sums.real_sum lo hi r).
proof.
move/(reals d lo hi (fun v j => (g v j)%r) r); apply same => v /=.
by rewrite /Sums.int_sum /Sums.real_sum Bigreal.sumr_ofint.
qed.

(* and for a count. *)
lemma count ['a] (d : 'a distr) (lo hi : int) (p : 'a -> int -> bool) (r : int -> real) :
  (forall j, has_average d (fun v => (if p v j then 1 else 0)%r) (r j)) =>
  has_average d (fun v => (Sums.count lo hi (p v))%r) (Sums.real_sum lo hi r).
proof. by rewrite /Sums.count; exact (ints d lo hi (fun v j => if p v j then 1 else 0) r). qed.

(* Under weights, a mean is a ratio of two. *)
lemma weights ['a] (d : 'a distr) (w g : 'a -> real) r s : Weighings.proper d w =>
  has_average d (fun v => w v * g v) r => has_average d w s => has_average (weighted d w) g (r / s).
proof.
rewrite /has_average => ok [_ <-] [_ <-]; split; first exact/hasE_finite/Weighings.weighted_finite.
rewrite /Distr.E -sumZr; apply eq_sum => v /=; rewrite Weighings.scaled_masses // /total.
by rewrite (eq_sum _ (fun x => w x * mu1 d x)) => [x /=|]; ring.
qed.

(* The mean over a table, from that with x in the cell i. The number reads the table's cells, and the table itself. *)
lemma cell ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) (i : int)
    (g : (int -> 'a) -> (int, 'a) map -> real) (given : 'a -> real) (r : real) :
  Finite.is_finite (support (each blank lo hi d)) => (lo <= i <= hi => is_lossless (d i)) =>
  (forall x, has_average (each blank lo hi d)
     (fun (a : (int, 'a) map) => g (fun j => if j = i then x else a.[j]) a.[i <- x]) (given x)) =>
  (lo <= i <= hi => has_average (d i) given r) =>
  has_average (each blank lo hi d) (fun (a : (int, 'a) map) => g (fun j => a.[j]) a) (if lo <= i <= hi then r else given blank).
proof.
rewrite /has_average => few whole inner outer; rewrite hasE_finite //=; pose f := fun (a : (int, 'a) map) => g (fun j => a.[j]) a.
have written : forall x, Distr.E (each blank lo hi d) (fun (a : (int, 'a) map) => f a.[i <- x]) = given x.
+ move=> x; have [_ <-] := inner x; apply eq_exp => a _ @/f /=.
  by congr; apply fun_ext => j; rewrite SmtMap.get_setE.
case: (lo <= i <= hi) => [inside | outside].
+ have again := Cells.drawn_again blank lo hi i d inside (whole inside).
  have [_ <-] := outer inside; rewrite again exp_dlet; first by rewrite -again hasE_finite.
  apply eq_exp => x _ /=; rewrite exp_dmap; last exact (written x).
  by apply/hasE_finite/finite_dlet => // a _; exact finite_dunit.
rewrite -written; apply eq_exp => a; rewrite (Cells.each_support blank lo hi d a (fun j => a.[j] \in d j)) // => /(_ i).
rewrite outside /= => fixed; suff -> : a.[i <- blank] = a by done.
by apply SmtMap.map_eqP => j; rewrite SmtMap.get_setE; move: fixed; clear; smt().
qed.
end Averaging.
