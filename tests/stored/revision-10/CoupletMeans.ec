(* The means of distributions with finitely many values. *)
require AllCore List Distr DBool DInterval RealSeries StdBigop.
require import CoupletSums.

theory Means.
import AllCore List Distr DBool DInterval RealSeries StdBigop Biased.

(* The mean of g under d is r. *)
op [opaque] has_mean ['a] (d : 'a distr) (g : 'a -> real) (r : real) : bool =
  Finite.is_finite (support d) /\ Distr.E d g = r.

(* It is a finite sum. *)
lemma mean_listed ['a] (s : 'a list) (d : 'a distr) g r : uniq s => (forall x, x \in d => x \in s) =>
  StdBigop.Bigreal.BRA.big predT (fun x => g x * mu1 d x) s = r => has_mean d g r.
proof.
move=> uq h <-; rewrite /has_mean; split; first by apply Finite.mkfinite; exists s.
by apply (sumE_fin _ s) => // x /= nz; apply/h/supportP; apply: contra nz => ->.
qed.

(* That of a fair coin, *)
lemma mean_coin g : has_mean {0,1} g (1%r/2%r * g true + 1%r/2%r * g false).
proof.
apply (mean_listed [true; false]) => // [[] //|].
by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil /= !dbool1E; field.
qed.

(* of a biased one, *)
lemma mean_biased p g : 0%r <= p <= 1%r => has_mean (dbiased p) g (p * g true + (1%r - p) * g false).
proof.
move=> h; apply (mean_listed [true; false]) => // [[] //|].
by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil /= !dbiased1E clamp_id //=; ring.
qed.

(* and of a range. *)
lemma mean_range lo hi g : lo <= hi => has_mean [lo..hi] g (Sums.real_sum lo hi g / (hi - lo + 1)%r).
proof.
move=> h; apply (mean_listed (range lo (hi + 1))); first exact range_uniq.
+ by move=> x; rewrite supp_dinter mem_range /#.
rewrite /Sums.real_sum StdBigop.Bigreal.BRA.mulr_suml; apply StdBigop.Bigreal.BRA.eq_big_int => x i /=.
by rewrite dinter1E (: lo <= x <= hi) 1:/#.
qed.
end Means.
