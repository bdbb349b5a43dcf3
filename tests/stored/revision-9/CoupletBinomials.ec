(* The binomial distribution. *)
require AllCore List Distr StdBigop.
require import CoupletNumbers CoupletCounting CoupletSums CoupletMeans CoupletCompounds.

theory Binomials.
import AllCore List Distr StdBigop Compounds.

(* It has all the mass, *)
lemma binomial_lossless (n : int) (p : real) : 0 <= n /\ 0%r <= p <= 1%r => is_lossless (binomial n p).
proof. by rewrite /binomial => -[]; exact ll_dbin. qed.

(* which it shares out so, *)
lemma binomial_mass (n : int) (p : real) (k : int) : 0 <= n /\ 0%r <= p <= 1%r => mu1 (binomial n p) k =
  if 0 <= k <= n then (Counting.choose n k)%r * Numbers.power p k * Numbers.power (1%r - p) (n - k) else 0%r.
proof.
rewrite /binomial => -[_ bias]; case: (0 <= k <= n) => [_|outside]; first by rewrite dbin1E // RField.mulrA.
by apply/supportPn; apply: contra outside; exact supp_dbin.
qed.

(* Its means are finite sums. *)
lemma binomial_mean (n : int) (p : real) (g : int -> real) : 0 <= n /\ 0%r <= p <= 1%r =>
  Means.has_mean (binomial n p) g (Sums.real_sum 0 n (fun k => g k *
    if 0 <= k <= n then (Counting.choose n k)%r * Numbers.power p k * Numbers.power (1%r - p) (n - k) else 0%r)).
proof.
move=> proper; apply (Means.mean_listed (range 0 (n + 1))); first exact range_uniq.
+ by move=> k; rewrite /support binomial_mass // mem_range ltzS; case: (0 <= k <= n).
by rewrite /Sums.real_sum; apply Bigreal.BRA.eq_bigr => k _ /=; rewrite binomial_mass.
qed.

(* It has finitely many values. *)
lemma binomial_finite (n : int) (p : real) : 0 <= n /\ 0%r <= p <= 1%r => Finite.is_finite (support (binomial n p)).
proof. by move/(binomial_mean n p (fun _ => 0%r)); rewrite /Means.has_mean => -[]. qed.
end Binomials.
