(* Distributions of which nothing is known but that they are proper. *)
require AllCore List Distr StdBigop.

theory Unknowns.
import AllCore List Distr StdBigop.

(* The scripts rewrite a mass by a lemma, under the condition that its distribution is proper. *)
lemma own_mass ['a] (d : 'a distr) v : true => mu1 d v = mu1 d v.
proof. done. qed.

(* The masses of a finite type add up to 1. *)
lemma masses_total ['a] (d : 'a distr) s : uniq s => (forall x, x \in s) => is_lossless d =>
  foldr (fun x t => mu1 d x + t) 0%r s = 1%r.
proof.
move=> uq all <-; rewrite (mu_eq _ predT (mem s)) 1:/# mu_mem_uniq //; clear uq all.
by elim: s => //= x s ->; rewrite StdBigop.Bigreal.BRA.big_consT.
qed.

(* If no sample is in more of e and f than of g and h, then their chances add up to no more. *)
lemma chance_law ['a] (d : 'a distr) (e f g h : 'a -> bool) (p q r s : real) :
  (forall v, 0%r < mu1 d v => (e v \/ f v => g v \/ h v) /\ (e v /\ f v => g v /\ h v)) =>
  mu d e = p => mu d f = q => mu d g = r => mu d h = s => p + q <= r + s.
proof.
move=> fewer <- <- <- <-; have := mu_or d e f; have := mu_or d g h.
have : mu d (predU e f) <= mu d (predU g h) by apply mu_le => v /fewer /#.
have : mu d (predI e f) <= mu d (predI g h) by apply mu_le => v /fewer /#.
by move: (mu d (predU e f)) (mu d (predU g h)) (mu d (predI e f)) (mu d (predI g h)) (mu d e) (mu d f) (mu d g) (mu d h); clear; smt().
qed.
end Unknowns.
