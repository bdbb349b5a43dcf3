(* Independent draws, taken together as one draw of a tuple. *)
require AllCore List Distr DBool DInterval RealSeries StdBigop.

theory Groups.
import AllCore List Distr DBool DInterval RealSeries StdBigop.

(* The mass of a value that only one first sample can lead to. *)
lemma dlet_point ['a 'b] (d : 'a distr) (f : 'a -> 'b distr) x0 y p c :
     (forall x, mu1 (f x) y = if p /\ x = x0 then c else 0%r)
  => mu1 (dlet d f) y = if p then mu1 d x0 * c else 0%r.
proof.
move=> pt; rewrite dlet1E (sumE_fin _ [x0]) //= 1:/#.
by rewrite StdBigop.Bigreal.BRA.big_seq1 /= pt; case: (p).
qed.

(* One chance in n. Products of these become products of whole numbers, which the solvers can compare. *)
op one_in (p : bool) (n : int) : real = if p then inv n%r else 0%r.

(* Such chances multiply. *)
lemma one_in_product p q m n : one_in p m * one_in q n = one_in (p /\ q) (m * n).
proof. by rewrite /one_in fromintM RField.invfM; case: p; case: q. qed.

(* A range, in that form. *)
lemma range_mass a b v : mu1 [a..b] v = one_in (a <= v <= b) (b - a + 1).
proof. by rewrite dinter1E. qed.

(* A coin, in that form. *)
lemma coin_mass v : mu1 {0,1} v = one_in true 2.
proof. by rewrite dbool1E. qed.
end Groups.
