(* The mass that two distributions have in common. *)
require AllCore Distr RealSeries StdOrder.
require import CoupletCompounds.

theory Overlaps.
import AllCore Distr RealSeries StdOrder RealOrder.

(* It lies between 0 and 1, *)
lemma overlap_within ['a] (d e : 'a distr) : 0%r <= Compounds.total (fun v => minr (mu1 d v) (mu1 e v)) <= 1%r.
proof.
rewrite /Compounds.total; split=> [|_]; first by apply ge0_sum => v /=; smt(ge0_mu).
apply (ler_trans (weight d)) => //; rewrite weightE; apply ler_sum_pos; last exact summable_mu1.
by move=> v /=; smt(ge0_mu).
qed.

(* and is 1 if they are the same. *)
lemma overlap_same ['a] (d e : 'a distr) : is_lossless d => d = e => Compounds.total (fun v => minr (mu1 d v) (mu1 e v)) = 1%r.
proof. by move=> whole <-; rewrite -whole weightE; apply eq_sum => v /#. qed.
end Overlaps.
