(* The laws of products over a range. *)
require AllCore List StdBigop.
require import CoupletCounting.

theory Products.
import AllCore List StdBigop.

(* The last factor can be split off, of reals *)
lemma product_step (lo hi : int) (f : int -> real) :
  Counting.real_product lo hi f = if lo <= hi then Counting.real_product lo (hi - 1) f * f hi else 1%r.
proof.
by rewrite /Counting.real_product; case: (lo <= hi) => h; [rewrite Bigreal.BRM.big_int_recr | rewrite Bigreal.BRM.big_geq /#].
qed.

(* and of integers. *)
lemma product_step_int (lo hi : int) (f : int -> int) :
  Counting.int_product lo hi f = if lo <= hi then Counting.int_product lo (hi - 1) f * f hi else 1.
proof.
by rewrite /Counting.int_product; case: (lo <= hi) => h; [rewrite Bigint.BIM.big_int_recr | rewrite Bigint.BIM.big_geq /#].
qed.

(* Equal factors give equal products, of reals *)
lemma product_equal (lo hi : int) (f g : int -> real) :
  (forall j, lo <= j <= hi => f j = g j) => Counting.real_product lo hi f = Counting.real_product lo hi g.
proof. by move=> h; rewrite /Counting.real_product; apply Bigreal.BRM.eq_big_int => /#. qed.

(* and of integers. *)
lemma product_equal_int (lo hi : int) (f g : int -> int) :
  (forall j, lo <= j <= hi => f j = g j) => Counting.int_product lo hi f = Counting.int_product lo hi g.
proof. by move=> h; rewrite /Counting.int_product; apply Bigint.BIM.eq_big_int => /#. qed.
end Products.
