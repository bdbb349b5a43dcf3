(* What a proper distribution is: it has all the mass, and a formula gives its masses and its values.
   Each lemma has one premise, that it is proper, even where that is trivial. *)
require AllCore List Distr DBool DInterval.

theory Families.
import AllCore List Distr DBool DInterval Biased.

(* The premise where it is trivial. *)
lemma evident : true.
proof. done. qed.

(* A distribution that is always proper. *)
lemma always_lossless ['a] (d : 'a distr) : is_lossless d => true => is_lossless d.
proof. done. qed.

(* The values are those with a positive mass. *)
lemma support_by_mass ['a] (d : 'a distr) (ok : bool) (m : 'a -> real) :
  (forall v, ok => mu1 d v = m v) => forall v, ok => (v \in d <=> 0%r < m v).
proof. by move=> masses v /(masses v) <-. qed.

(* A fair coin: its masses, *)
lemma coin_mass (v : bool) : true => mu1 {0,1} v = 1%r / 2%r.
proof. by rewrite dbool1E. qed.

(* and its values. *)
lemma coin_support (v : bool) : true => (v \in {0,1} <=> true).
proof. by rewrite supp_dbool. qed.

(* A biased coin has all the mass. *)
lemma biased_lossless (p : real) : 0%r <= p <= 1%r => is_lossless (dbiased p).
proof. by move=> _; exact dbiased_ll. qed.

(* A range: its masses, *)
lemma range_mass (lo hi v : int) : lo <= hi => mu1 [lo..hi] v = if lo <= v <= hi then 1%r / (hi - lo + 1)%r else 0%r.
proof. by rewrite dinter1E. qed.

(* its values, *)
lemma range_support (lo hi v : int) : lo <= hi => (v \in [lo..hi] <=> lo <= v <= hi).
proof. by rewrite supp_dinter. qed.

(* and that those are finitely many. *)
lemma range_finite (lo hi : int) : Finite.is_finite (support [lo..hi]).
proof. by apply Finite.mkfinite; exists (range lo (hi + 1)) => v; rewrite supp_dinter mem_range /#. qed.

(* So are any that a list holds. *)
lemma listed_finite ['a] (s : 'a list) (d : 'a distr) : (forall v, v \in d => v \in s) => Finite.is_finite (support d).
proof. by move=> listed; apply Finite.mkfinite; exists s. qed.
end Families.
