(* Two programs that have a coupling under which a distance has a small mean. *)
require AllCore List Distr RealSeries StdOrder.

theory Closeness.
import AllCore List Distr RealSeries StdOrder.

(* Under d, the mean of f is at most b, and ok holds. Both are said by way of the functions into [0, 1]. *)
op [opaque] scales ['a] (d : 'a distr) (ok : 'a -> bool) (f : 'a -> real) (b : real) : bool =
  0%r <= b /\ forall (g : 'a -> real) (c : real), 0%r <= c => (forall v, 0%r <= g v <= 1%r) =>
    (forall v, ok v => g v <= c * f v) => Distr.E d g <= c * b.

(* Two programs, given by their chances p and q, have a coupling with that property. *)
op [opaque] are_close ['a] (p q : ('a -> bool) -> real) (ok : 'a * 'a -> bool) (f : 'a * 'a -> real) (b : real) : bool =
  exists (d : ('a * 'a) distr), scales d ok f b /\ forall e,
    p e = mu d (fun (v : 'a * 'a) => e v.`1) /\ q e = mu d (fun (v : 'a * 'a) => e v.`2).

(* A function into [0, 1] has a mean. *)
lemma fraction_mean ['a] (d : 'a distr) (g : 'a -> real) : (forall v, 0%r <= g v <= 1%r) => hasE d g.
proof. by move=> h; apply (hasE_le _ _ (fun _ => 1%r)); [apply hasEC | smt()]. qed.

(* The bound is not negative. *)
lemma close_sign ['a] (p q : ('a -> bool) -> real) ok f b : are_close p q ok f b => 0%r <= b.
proof. by rewrite /are_close /scales => -[d [[]]]. qed.

(* A function that moves by at most c times the distance has means that are close. *)
lemma close_means ['a] (p q : ('a -> bool) -> real) (d1 d2 : 'a distr) ok f b (g : 'a -> real) c :
  are_close p q ok f b => (forall e, p e = mu d1 e) => (forall e, q e = mu d2 e) =>
  0%r <= c => (forall v, 0%r <= g v <= 1%r) =>
  (forall x y, ok (x, y) => 0%r <= f (x, y) /\ (x \in d1 => y \in d2 => `|g x - g y| <= c * f (x, y))) =>
  `|Distr.E d1 g - Distr.E d2 g| <= c * b.
proof.
rewrite /are_close /scales => -[d [[_ sc] pq]] e1 e2 c0 g1 le.
have m1 : d1 = dmap d fst by apply eq_distr => v; rewrite -e1 dmapE; case: (pq (pred1 v)).
have m2 : d2 = dmap d snd by apply eq_distr => v; rewrite -e2 dmapE; case: (pq (pred1 v)).
have h1 := fraction_mean d (g \o fst) _; 2: have h2 := fraction_mean d (g \o snd) _; 1,2: by move=> v; apply g1.
rewrite m1 m2 !exp_dmap; 1,2: exact fraction_mean.
rewrite -expB //; apply (RealOrder.ler_trans _ _ _ (exp_norm _ _ _)).
+ by apply (hasE_le _ _ (fun _ => 1%r)); [apply hasEC | move: g1; clear; smt()].
rewrite (eq_exp _ _ (fun (v : 'a * 'a) => if v \in d then `|g v.`1 - g v.`2| else 0%r)); first by move=> v /= ->.
apply sc => // [v|[x y] /le [f0 gap] /=]; first by move: g1; clear; smt().
case: ((x, y) \in d) => i; last exact RealOrder.mulr_ge0.
by apply gap; rewrite ?m1 ?m2 supp_dmap; exists (x, y).
qed.
end Closeness.
