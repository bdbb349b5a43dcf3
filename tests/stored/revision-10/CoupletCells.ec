(* Tables of independent cells, and the products that are their masses. *)
require AllCore List CoreMap SmtMap Distr RealSeries StdBigop StdOrder.
require import CoupletCounting CoupletProducts CoupletCompounds.

theory Cells.
import AllCore List CoreMap Distr StdBigop StdOrder Compounds.

(* Two products that differ in one factor. *)
lemma product_change (lo hi i : int) (f g : int -> real) : (forall j, lo <= j <= hi /\ j <> i => f j = g j) =>
  lo <= i <= hi => Counting.real_product lo hi f * g i = Counting.real_product lo hi g * f i.
proof.
move=> same inside; have held : i \in range lo (hi + 1) by rewrite mem_range /#.
rewrite /Counting.real_product (Bigreal.BRM.bigD1 f _ i held) 1:range_uniq (Bigreal.BRM.bigD1 g _ i held) 1:range_uniq.
rewrite (Bigreal.BRM.congr_big_seq _ (predC1 i) f g) //; last by ring.
by move=> j /mem_range place other _; apply same; smt().
qed.

(* An induction on the end of a range. *)
lemma by_last_index (lo : int) (p : int -> bool) :
  (forall hi, hi < lo => p hi) => (forall hi, lo <= hi => p (hi - 1) => p hi) => forall hi, p hi.
proof.
move=> none more; suff all : forall n, p (lo + n - 1) by move=> hi; have := all (hi + 1 - lo); smt().
by elim/natind => [n | n] /= /#.
qed.

(* A product of masses is positive if each is. *)
lemma product_positive (lo : int) (f : int -> real) : (forall j, 0%r <= f j) => forall hi,
  0%r <= Counting.real_product lo hi f /\ (0%r < Counting.real_product lo hi f <=> forall j, lo <= j <= hi => 0%r < f j).
proof.
move=> sign; apply (by_last_index lo) => hi /= ends; rewrite (Products.product_step lo hi); first by smt().
by rewrite ends /=; move: (Counting.real_product _ _ _) (sign hi) => x; smt().
qed.

(* The mass that a table gives to an array. *)
op share ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) (a : (int, 'a) map) : real =
  if forall j, !lo <= j <= hi => a.[j] = blank then Counting.real_product lo hi (fun j => mu1 (d j) a.[j]) else 0%r.

(* The cells may be drawn one by one. *)
lemma one_by_one ['a] (blank : 'a) (lo : int) (d : int -> 'a distr) : forall hi, exists (t : (int, 'a) map distr),
     (forall a, mu1 t a = share blank lo hi d a)
  /\ ((forall j, lo <= j <= hi => is_lossless (d j)) => is_lossless t)
  /\ ((forall j, lo <= j <= hi => Finite.is_finite (support (d j))) => Finite.is_finite (support t)).
proof.
apply (by_last_index lo) => hi /= ends.
+ exists (dunit (cst blank)); split=> [a|]; last by split=> _; [exact dunit_ll | exact finite_dunit].
  by rewrite dunit1E /share Products.product_step -SmtMap.map_eqP /#.
case=> t [masses [whole few]]; exists (dmap (t `*` d hi) (fun (x : (int, 'a) map * 'a) => x.`1.[hi <- x.`2])).
split=> [a|]; first last; first split=> parts.
+ by apply/dmap_ll/dprod_ll; split; [apply whole => j ?|]; apply parts; clear masses whole few parts; smt().
+ apply finite_dlet => [|x _]; last exact finite_dunit.
  by apply finite_dprod; [apply few => j ?|]; apply parts; clear masses whole few parts; smt().
clear whole few; rewrite (in_dmap1E_can _ _ (fun (b : (int, 'a) map) => (b.[hi <- blank], b.[hi]))) /=.
+ by apply SmtMap.map_eqP => j; rewrite !SmtMap.get_setE /#.
+ move=> [b x] /supp_dprod [/= + _] <-; rewrite /support masses /share SmtMap.get_set_sameE /=.
  case: (forall j, !lo <= j <= hi - 1 => b.[j] = blank) => // outside _; clear masses.
  by apply SmtMap.map_eqP => j; rewrite !SmtMap.get_setE /#.
rewrite dprod1E masses /share (Products.product_step lo hi) ends /=; clear masses.
rewrite (Products.product_equal lo (hi - 1) _ (fun j => mu1 (d j) a.[j])).
+ by move=> j inside /=; rewrite SmtMap.get_setE /#.
have -> : (forall j, !lo <= j <= hi - 1 => a.[hi <- blank].[j] = blank) <=> (forall j, !lo <= j <= hi => a.[j] = blank).
+ by split=> outside j; have := outside j; rewrite SmtMap.get_setE; clear outside; smt().
by case: (forall j, !lo <= j <= hi => a.[j] = blank).
qed.

(* So those are the masses of a distribution, which has what its cells' laws have. *)
lemma each_drawn ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) :
     (forall a, mu1 (each blank lo hi d) a = share blank lo hi d a)
  /\ ((forall j, lo <= j <= hi => is_lossless (d j)) => is_lossless (each blank lo hi d))
  /\ ((forall j, lo <= j <= hi => Finite.is_finite (support (d j))) => Finite.is_finite (support (each blank lo hi d))).
proof.
have [t [masses rest]] := one_by_one blank lo d hi; suff -> : each blank lo hi d = t by split.
by rewrite /each -(mkK t); congr; apply fun_ext => a; rewrite masses.
qed.

(* It has all the mass, *)
lemma each_lossless ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) :
  (forall j, lo <= j <= hi => is_lossless (d j)) => is_lossless (each blank lo hi d).
proof. by have [_ [whole _]] := each_drawn blank lo hi d. qed.

(* and finitely many values. *)
lemma each_finite ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) :
  (forall j, lo <= j <= hi => Finite.is_finite (support (d j))) => Finite.is_finite (support (each blank lo hi d)).
proof. by have [_ [_ few]] := each_drawn blank lo hi d. qed.

(* Its values, where s says that a cell may hold what it does. *)
lemma each_support ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) (a : (int, 'a) map) (s : int -> bool) :
  (forall j, lo <= j <= hi => (a.[j] \in d j <=> s j)) =>
  (a \in each blank lo hi d <=> forall j, if lo <= j <= hi then s j else a.[j] = blank).
proof.
have [masses _] := each_drawn blank lo hi d; rewrite /support masses /share; clear masses.
have /= [_] := product_positive lo (fun j => mu1 (d j) a.[j]) _ hi; first by move=> j; exact ge0_mu.
by move: (Counting.real_product _ _ _) => x; smt().
qed.

(* Its masses, where m gives those of the cells. *)
lemma each_mass ['a] (blank : 'a) (lo hi : int) (d : int -> 'a distr) (a : (int, 'a) map) (m : int -> real) (ok : bool) :
  (a \in each blank lo hi d <=> ok) => (forall j, lo <= j <= hi => mu1 (d j) a.[j] = m j) =>
  mu1 (each blank lo hi d) a = if ok then Counting.real_product lo hi m else 0%r.
proof.
move=> <- /(Products.product_equal lo hi (fun j => mu1 (d j) a.[j]) m) <-.
case: (a \in each blank lo hi d) => [|/supportPn //]; have [masses _] := each_drawn blank lo hi d.
by rewrite /support masses /share; case: (forall j, !lo <= j <= hi => a.[j] = blank).
qed.

(* A table has the same law if one of its cells is drawn again. *)
lemma drawn_again ['a] (blank : 'a) (lo hi i : int) (d : int -> 'a distr) : lo <= i <= hi => is_lossless (d i) =>
  each blank lo hi d = dlet (d i) (fun x => dmap (each blank lo hi d) (fun (a : (int, 'a) map) => a.[i <- x])).
proof.
move=> inside whole; have [masses _] := each_drawn blank lo hi d; move: (each _ _ _ _) masses => t masses.
have crossed : forall (a : (int, 'a) map) x, mu1 t a.[i <- x] * mu1 (d i) a.[i] = mu1 t a * mu1 (d i) x.
+ move=> a x; rewrite !masses /share; clear masses.
  have -> : (forall j, !lo <= j <= hi => a.[i <- x].[j] = blank) <=> (forall j, !lo <= j <= hi => a.[j] = blank).
  + by split=> outside j; have := outside j; rewrite SmtMap.get_setE; clear outside; smt().
  case: (forall j, !lo <= j <= hi => a.[j] = blank) => // _.
  have /= := product_change lo hi i (fun j => mu1 (d j) a.[i <- x].[j]) (fun j => mu1 (d j) a.[j]) _ inside.
  + by move=> j /= [_ other]; rewrite SmtMap.get_setE other.
  by rewrite SmtMap.get_set_sameE.
clear masses; apply eq_distr => a; rewrite dlet1E (RealSeries.sumE_fin _ [a.[i]]) //=.
+ move=> x; apply contraR => other; rewrite dmap1E (mu0_false t) // => b _ @/pred1 @/(\o).
  by apply: contra other => <-; rewrite SmtMap.get_set_sameE.
rewrite Bigreal.BRA.big_seq1 /= dmap1E (muE t (_ \o _)) /(\o).
rewrite (RealSeries.sum_partition (fun (b : (int, 'a) map) => b.[i])) /=; first exact/RealSeries.summable_cond/summable_mu1.
rewrite -RealSeries.sumZ (RealSeries.eq_sum _ (fun x => mu1 t a * mu1 (d i) x)); last by rewrite RealSeries.sumZ -weightE whole.
move=> x /=; rewrite -crossed RField.mulrC; congr; rewrite (RealSeries.sumE_fin _ [a.[i <- x]]) //=.
+ by move=> b; move: (mu1 t b) => m; clear; smt().
rewrite Bigreal.BRA.big_seq1 /= SmtMap.get_set_sameE /=.
by have -> : a.[i <- x].[i <- a.[i]] = a by apply SmtMap.map_eqP => j; rewrite !SmtMap.get_setE; clear; smt().
qed.
end Cells.
