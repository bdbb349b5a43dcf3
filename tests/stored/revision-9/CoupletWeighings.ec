(* A distribution whose masses are multiplied by weights, and scaled. *)
require AllCore List Distr RealSeries StdBigop StdOrder.
require import CoupletCompounds.

theory Weighings.
import AllCore List Distr RealSeries StdBigop StdOrder Compounds.

(* The values are finitely many, no weight of one is negative, and one is positive. *)
op [opaque smt_opaque] proper ['a] (d : 'a distr) (w : 'a -> real) : bool =
  Finite.is_finite (support d) /\ (forall x, x \in d => 0%r <= w x) /\ exists x, x \in d /\ 0%r < w x.

(* The same, where s gives the values. *)
lemma shown_proper ['a] (d : 'a distr) (w : 'a -> real) (s : 'a -> bool) (y : 'a) : Finite.is_finite (support d) =>
  (forall x, x \in d <=> s x) => (forall x, s x => 0%r <= w x) => s y /\ 0%r < w y => proper d w.
proof. by rewrite /proper => -> values sign heavy /=; split=> [x | ]; [| exists y]; rewrite values //; exact sign. qed.

(* Then the weighted masses have a positive sum. *)
lemma scale_positive ['a] (d : 'a distr) (w : 'a -> real) : proper d w =>
  (forall x, 0%r <= mu1 d x * w x) /\ summable (fun x => mu1 d x * w x) /\ 0%r < total (fun x => mu1 d x * w x).
proof.
rewrite /proper => -[few [sign [y [drawn heavy]]]].
have signs : forall x, 0%r <= mu1 d x * w x.
+ by move=> x; case: (x \in d) => [/sign ? | /supportPn -> //]; apply RealOrder.mulr_ge0.
have sums : summable (fun x => mu1 d x * w x) by apply: eq_summable (hasE_finite d w few) => x /=; ring.
rewrite sums /=; split=> //; have := ler_big_sum (fun x => mu1 d x * w x) [y] signs _ sums => //.
by rewrite Bigreal.BRA.big_seq1 /=; apply/RealOrder.ltr_le_trans/RealOrder.mulr_gt0.
qed.

(* So the scaled masses are those of a distribution, *)
lemma scaled_masses ['a] (d : 'a distr) (w : 'a -> real) (v : 'a) : proper d w =>
  mu1 (weighted d w) v = mu1 d v * w v / total (fun x => mu1 d x * w x).
proof.
case/scale_positive => signs [sums scale]; rewrite /weighted muK //; split=> [x | s once] /=.
+ by apply RealOrder.divr_ge0; [exact signs | exact RealOrder.ltrW].
rewrite -(Bigreal.BRA.mulr_suml predT (fun x => mu1 d x * w x)) RealOrder.ler_pdivr_mulr //=.
exact ler_big_sum.
qed.

(* which has all the mass. *)
lemma weighted_lossless ['a] (d : 'a distr) (w : 'a -> real) : proper d w => is_lossless (weighted d w).
proof.
move=> ok; have [_ [_ scale]] := scale_positive d w ok; rewrite /is_lossless weightE.
rewrite (eq_sum _ (fun v => mu1 d v * w v / total (fun x => mu1 d x * w x))); first by move=> v; exact scaled_masses.
by rewrite (sumZr (fun x => mu1 d x * w x)); apply/RField.divff/RealOrder.gtr_eqF.
qed.

(* Its masses, where m gives those of d. *)
lemma weighted_mass ['a] (d : 'a distr) (w m : 'a -> real) (v : 'a) : proper d w =>
  (forall x, mu1 d x = m x) => mu1 (weighted d w) v = m v * w v / total (fun x => m x * w x).
proof. by move=> ok same; rewrite scaled_masses // same /total (eq_sum _ (fun x => m x * w x)) // => x; rewrite /= same. qed.

(* Its values, *)
lemma weighted_support ['a] (d : 'a distr) (w : 'a -> real) (v : 'a) : proper d w =>
  (v \in weighted d w <=> v \in d /\ 0%r < w v).
proof.
move=> ok; have [_ [_ scale]] := scale_positive d w ok.
rewrite {1}/Distr.support scaled_masses // RealOrder.ltr_pdivl_mulr //=.
by case: (v \in d) => [drawn | /supportPn -> //]; rewrite RealOrder.pmulr_rgt0.
qed.

(* which are finitely many. *)
lemma weighted_finite ['a] (d : 'a distr) (w : 'a -> real) : proper d w => Finite.is_finite (support (weighted d w)).
proof.
move=> ok; apply (Finite.finite_leq (support d)); first by move=> v /(weighted_support d w v ok) [].
by move: ok; rewrite /proper => -[].
qed.
end Weighings.
