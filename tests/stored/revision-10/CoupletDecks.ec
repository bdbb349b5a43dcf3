(* The laws of arrays that a formula gives, of least indices, and of permutations. *)
require AllCore List CoreMap SmtMap StdBigop.
require import CoupletSums CoupletArrays.

theory Decks.
import AllCore List CoreMap StdBigop Arrays.

(* What a cell holds. *)
lemma cell_law ['a] (lo hi j : int) (blank : 'a) (f : int -> 'a) :
  (cells blank lo hi f).[j] = if lo <= j <= hi then f j else blank.
proof. by rewrite /cells SmtMap.offunE. qed.

(* The least index has the property, unless it lies past the end, *)
lemma least_law (lo hi : int) (p : int -> bool) :
  lo <= least lo hi p <= max lo (hi + 1) /\ (least lo hi p <= hi => p (least lo hi p)).
proof.
have := find_ge0 p (range lo (hi + 1)); have := find_size p (range lo (hi + 1)).
have := nth_find 0 p (range lo (hi + 1)); have := nth_range (find p (range lo (hi + 1))) (hi + 1) lo 0.
by rewrite has_find size_range /least; move: (find _ _) => k; smt().
qed.

(* and no earlier one has it. *)
lemma least_first (lo hi j : int) (p : int -> bool) : lo <= j <= hi /\ p j => least lo hi p <= j.
proof.
case=> inside holds; have := before_find 0 p (range lo (hi + 1)) (j - lo).
by rewrite nth_range 1:/# /least; move: (find _ _) => k; smt().
qed.

(* The cells of a permutation lie in its range, *)
lemma permutation_cell (a : (int, int) map) (n p : int) :
  permutation a n => if 1 <= p <= n then 1 <= a.[p] <= n else a.[p] = 0.
proof. by rewrite /permutation => -[fits _]; exact fits. qed.

(* and differ. *)
lemma permutation_distinct (a : (int, int) map) (n p q : int) :
  permutation a n => 1 <= p <= n /\ 1 <= q <= n /\ a.[p] = a.[q] => p = q.
proof. by rewrite /permutation => -[_ differ]; exact differ. qed.

(* That is all that it takes. *)
lemma permutation_shown (a : (int, int) map) (n : int) :
     (forall p, if 1 <= p <= n then 1 <= a.[p] <= n else a.[p] = 0)
  /\ (forall p q, 1 <= p <= n /\ 1 <= q <= n /\ a.[p] = a.[q] => p = q) => permutation a n.
proof. by rewrite /permutation. qed.

(* Its cells list the numbers from 1 to n in some order. *)
lemma permutation_listed (a : (int, int) map) (n : int) :
  permutation a n => perm_eq (map (fun p => a.[p]) (range 1 (n + 1))) (range 1 (n + 1)).
proof.
rewrite /permutation => -[fits differ]; pose s := map _ _.
have once : uniq s by apply map_inj_in_uniq; [move=> p q; rewrite !mem_range /# | exact range_uniq].
have within : forall v, v \in s => v \in range 1 (n + 1) by move=> v /mapP [p]; rewrite !mem_range /#.
apply uniq_perm_eq => //; first exact range_uniq.
by have [] := leq_size_perm s (range 1 (n + 1)) once within _; rewrite ?size_map.
qed.

(* So each of them is held, *)
lemma permutation_value (a : (int, int) map) (n v : int) :
  permutation a n /\ 1 <= v <= n => least 1 n (fun p => a.[p] = v) <= n.
proof.
case=> /permutation_listed /perm_eq_mem /(_ v) listed inside.
have /mapP [p [/mem_range place /= held]] : v \in map (fun p => a.[p]) (range 1 (n + 1)) by rewrite listed mem_range /#.
by have /= := least_first 1 n p (fun p => a.[p] = v); move: (least _ _ _) place held => k; clear; smt().
qed.

(* and a sum may be taken in that order: of reals, *)
lemma permutation_sum (a : (int, int) map) (n : int) (f : int -> real) :
  permutation a n => Sums.real_sum 1 n (fun j => f a.[j]) = Sums.real_sum 1 n f.
proof.
by move=> /permutation_listed order; rewrite /Sums.real_sum -(Bigreal.BRA.eq_big_perm _ f _ _ order) Bigreal.BRA.big_mapT.
qed.

(* of integers, *)
lemma permutation_sum_int (a : (int, int) map) (n : int) (f : int -> int) :
  permutation a n => Sums.int_sum 1 n (fun j => f a.[j]) = Sums.int_sum 1 n f.
proof.
by move=> /permutation_listed order; rewrite /Sums.int_sum -(Bigint.BIA.eq_big_perm _ f _ _ order) Bigint.BIA.big_mapT.
qed.

(* or a count. *)
lemma permutation_count (a : (int, int) map) (n : int) (p : int -> bool) :
  permutation a n => Sums.count 1 n (fun j => p a.[j]) = Sums.count 1 n p.
proof. by rewrite /Sums.count; exact (permutation_sum_int a n (fun j => if p j then 1 else 0)). qed.
end Decks.
