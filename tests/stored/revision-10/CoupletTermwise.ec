(* The one law of sums: what holds at each index holds of the sums. A proof starts with `equal` or `at_most`, and
   then names what each part of the two sides is, from left to right. That leaves the claim at one index. *)
require AllCore List RealSeries StdBigop.
require import CoupletSums.

theory Termwise.
import AllCore List RealSeries StdBigop.

(* s is the sum over all the integers of some f, of which k holds. *)
op [opaque] sum_of (s : real) (k : (int -> real) -> bool) : bool = exists f, summable f /\ RealSeries.sum f = s /\ k f.

(* Sums of equal terms are equal. *)
lemma equal s t : sum_of s (fun f => sum_of t (fun g => forall j, f j = g j)) => s = t.
proof. by rewrite /sum_of => -[f [_ [<- [g [_ [<- same]]]]]]; apply eq_sum. qed.

(* Sums of ordered terms are ordered. *)
lemma at_most s t : sum_of s (fun f => sum_of t (fun g => forall j, f j <= g j)) => s <= t.
proof. by rewrite /sum_of => -[f [sf [<- [g [sg [<- le]]]]]]; apply RealSeries.ler_sum. qed.

(* The part is 0. *)
lemma zero k : k (fun (_ : int) => 0%r) => sum_of 0%r k.
proof. by move=> h; rewrite /sum_of; exists (fun _ => 0%r); rewrite summable0 sum0. qed.

(* It has two parts. *)
lemma plus s t k : sum_of s (fun f => sum_of t (fun g => k (fun (j : int) => f j + g j))) => sum_of (s + t) k.
proof.
rewrite /sum_of => -[f [sf [<- [g [sg [<- h]]]]]]; exists (fun j => f j + g j).
by rewrite (summableD _ _ sf sg) (sumD _ _ sf sg).
qed.

(* It is a multiple of another. *)
lemma times a s k : sum_of s (fun f => k (fun (j : int) => a * f j)) => sum_of (a * s) k.
proof. by rewrite /sum_of => -[f [sf [<- h]]]; exists (fun j => a * f j); rewrite (summableZ f a sf) sumZ. qed.

(* It is a sum of reals. *)
lemma reals (lo hi : int) f k : k (fun j => if lo <= j <= hi then f j else 0%r) => sum_of (Sums.real_sum lo hi f) k.
proof.
move=> h; rewrite /sum_of; exists (fun j => if lo <= j <= hi then f j else 0%r); rewrite h /=; clear h.
split; first by apply (summable_fin _ (range lo (hi + 1))) => j /=; rewrite mem_range /#.
rewrite (sumE_fin _ (range lo (hi + 1))) 1:range_uniq; first by move=> j /=; rewrite mem_range /#.
by rewrite /Sums.real_sum; apply Bigreal.BRA.eq_big_int => /#.
qed.

(* It is a sum of integers. *)
lemma ints (lo hi : int) (f : int -> int) k :
  k (fun j => if lo <= j <= hi then (f j)%r else 0%r) => sum_of (Sums.int_sum lo hi f)%r k.
proof. by move=> /(reals lo hi (fun j => (f j)%r) k); rewrite /Sums.int_sum /Sums.real_sum Bigreal.sumr_ofint. qed.

(* It is a count. *)
lemma count (lo hi : int) p k :
  k (fun j => if lo <= j <= hi then (if p j then 1 else 0)%r else 0%r) => sum_of (Sums.count lo hi p)%r k.
proof. by rewrite /Sums.count; apply (ints lo hi (fun j => if p j then 1 else 0)). qed.

(* It has c at each index of a range. *)
lemma constant (lo hi : int) (c : real) k :
  k (fun j => if lo <= j <= hi then c else 0%r) => sum_of (c * (max 0 (hi - lo + 1))%r) k.
proof.
move=> /(reals lo hi (fun _ => c) k); rewrite /Sums.real_sum Bigreal.sumr_const count_predT size_range.
by rewrite RField.mulrC (: hi + 1 - lo = hi - lo + 1) 1:/#.
qed.

(* It has c at the one index i. *)
lemma point (i : int) (c : real) k : k (fun j => if j = i then c else 0%r) => sum_of c k.
proof.
move=> h; rewrite /sum_of; exists (fun j => if j = i then c else 0%r); rewrite h /=; clear h.
by rewrite (summable_fin _ [i]) 1:/# (sumE_fin _ [i]) // /#.
qed.

(* It has the steps of f. *)
lemma telescope (lo hi : int) (f : int -> real) k : k (fun j => if lo <= j <= hi then f j - f (j - 1) else 0%r) =>
  sum_of (if lo <= hi then f hi - f (lo - 1) else 0%r) k.
proof.
suff <- : Sums.real_sum lo hi (fun j => f j - f (j - 1)) = if lo <= hi then f hi - f (lo - 1) else 0%r.
+ exact (reals lo hi (fun j => f j - f (j - 1))).
rewrite /Sums.real_sum; case: (lo <= hi) => le; last by rewrite StdBigop.Bigreal.BRA.big_geq /#.
have [n [ge ->]] : exists n, 0 <= n /\ hi = lo + n by exists (hi - lo); smt().
elim: n ge => [|n ge ih]; first by rewrite StdBigop.Bigreal.BRA.big_int1.
by rewrite (: lo + (n + 1) = lo + n + 1) 1:/# StdBigop.Bigreal.BRA.big_int_recr 1:/# /= ih; ring.
qed.
end Termwise.
