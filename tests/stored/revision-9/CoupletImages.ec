(* Counting the values of a function. *)
require AllCore List StdBigop.
require import CoupletSums.

theory Images.
import AllCore List StdBigop.

(* A function takes no more values on a set than the set has members. *)
lemma image_law (lo hi : int) (p : int -> bool) (a b : int) (q : int -> bool) (f : int -> int) :
  (forall v, lo <= v <= hi /\ p v => exists j, a <= j <= b /\ q j /\ f j = v) => Sums.count lo hi p <= Sums.count a b q.
proof.
have eq : forall x y r, Sums.count x y r = size (filter r (range x (y + 1))).
+ move=> x y r; rewrite /Sums.count /Sums.int_sum size_filter; elim: (range x (y + 1)) => // j s ih.
  by rewrite StdBigop.Bigint.BIA.big_consT ih /= /b2i.
move=> h; rewrite !eq -(size_map f (filter q _)); apply uniq_leq_size; first exact/filter_uniq/range_uniq.
move=> v; rewrite mem_filter mem_range => i; have [j [ab [qj <-]]] := h v _; first by move: i; clear; smt().
by apply map_f; rewrite mem_filter mem_range qj; move: ab; clear; smt().
qed.
end Images.
