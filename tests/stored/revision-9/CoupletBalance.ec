(* Some draws give a distribution if they can be read backwards from it, one to one and with the same masses. *)
require AllCore List Distr RealSeries StdBigop.

theory Balance.
import AllCore List Distr RealSeries StdBigop.

(* A sample of d, with one of what comes after it. *)
op [opaque smt_opaque] before ['a 'b] (d : 'a distr) (rest : 'a -> 'b distr) : ('a * 'b) distr =
  dlet d (fun a => dmap (rest a) (fun b => (a, b))).

(* Their masses multiply. *)
lemma before_mass ['a 'b] (d : 'a distr) (rest : 'a -> 'b distr) a b :
  mu1 (before d rest) (a, b) = mu1 d a * mu1 (rest a) b.
proof.
have row : forall x, mu1 (dmap (rest x) (fun y => (x, y))) (a, b) = if x = a then mu1 (rest a) b else 0%r.
+ move=> x; rewrite dmap1E /(\o) /pred1 /=; case: (x = a) => [-> //|_ /=]; exact mu0.
rewrite /before dlet1E (sumE_fin _ [a]) //=; first by move=> x; rewrite row; case: (x = a).
by rewrite Bigreal.BRA.big_seq1 /= row.
qed.

(* The next three write nested draws as a function of all their samples. *)
lemma nested_draw ['a 'b 'c] (d : 'a distr) (rest : 'a -> 'b distr) (tree : 'a -> 'c distr) (f : 'a * 'b -> 'c) :
  (forall a, tree a = dmap (rest a) (fun b => f (a, b))) => dlet d tree = dmap (before d rest) f.
proof. by move=> all; rewrite /before dmap_dlet; apply eq_dlet => // a /=; rewrite all dmap_comp. qed.

(* The last draw. *)
lemma nested_last ['a 'c] (d : 'a distr) (g : 'a -> 'c) (f : 'a * unit -> 'c) :
  (forall a, g a = f (a, tt)) => dmap d g = dmap (before d (fun _ => dunit tt)) f.
proof. by move=> all; apply nested_draw => a; rewrite dmap_dunit /(\o) all. qed.

(* No draw at all. *)
lemma nested_none ['c] (c : 'c) (f : unit -> 'c) : c = f tt => dunit c = dmap (dunit tt) f.
proof. by rewrite dmap_dunit => ->. qed.

(* The draws are proper, and each run of them has a property, which reads its mass times w. *)
op [opaque smt_opaque] each_run ['a] (d : 'a distr) (w : real) (holds : 'a -> real -> bool) =
  is_lossless d /\ forall a, a \in d => holds a (w * mu1 d a).

(* It is shown draw by draw. *)
lemma runs_draw ['a 'b] (mass : 'a -> real) (d : 'a distr) (rest : 'a -> 'b distr) w holds :
  is_lossless d => (forall a, mu1 d a = mass a) =>
  (forall a, a \in d => each_run (rest a) (w * mass a) (fun b => holds (a, b))) => each_run (before d rest) w holds.
proof.
rewrite /each_run => whole masses all; split.
+ by rewrite /before; apply dlet_ll => // a /all [later _]; apply dmap_ll.
case=> a b; rewrite supportP before_mass RField.mulf_eq0 negb_or -!supportP => -[/all [_ later] /later] /=.
by rewrite masses RField.mulrA.
qed.

(* Where no draw is left. *)
lemma runs_end w (holds : unit -> real -> bool) : holds tt w => each_run (dunit tt) w holds.
proof.
move=> here; rewrite /each_run; split=> [|a]; first exact dunit_ll.
by case: a => _; rewrite dunit1E.
qed.

(* The mass of a reversed run is worked out draw by draw too. *)
lemma back_draw ['a 'b] (mass : real) (d : 'a distr) (rest : 'a -> 'b distr) a b (w total : real) :
  mu1 d a = mass => total = w * mass * mu1 (rest a) b => total = w * mu1 (before d rest) (a, b).
proof. by rewrite before_mass RField.mulrA => ->. qed.

(* Where no reversed draw is left. *)
lemma back_end (w total : real) : total = w => total = w * mu1 (dunit tt) tt.
proof. by rewrite dunit1E. qed.

(* A distribution with all the mass that is nowhere above another is that other. *)
lemma first_of ['a 'b] (d : 'a distr) (rest : 'a -> 'b distr) :
  is_lossless (dmap (before d rest) fst) => dmap (before d rest) fst = d.
proof.
move=> whole; apply mu1_le_eq => // a.
rewrite -(nested_draw d rest (fun x => dmap (rest x) (fun _ => x))) //.
have row : forall x, mu1 (dmap (rest x) (fun _ => x)) a = if x = a then weight (rest a) else 0%r.
+ move=> x; rewrite dmap1E /(\o) /pred1 /=; case: (x = a) => [-> //|_ /=]; exact mu0.
rewrite dlet1E (sumE_fin _ [a]) //=; first by move=> x; rewrite row; case: (x = a).
rewrite Bigreal.BRA.big_seq1 /= row /=; have := ge0_mu d (pred1 a); have := le1_mu (rest a) predT.
by move: (mu1 d a) (weight (rest a)); clear; smt().
qed.

(* The images of the runs use up all the mass of the reversed draws, so the first part of an image has their first law. *)
lemma reversed ['r 'a 'b] (runs : 'r distr) (possible : 'r -> bool) (image : 'r -> 'a * 'b)
    (back : 'a -> 'b distr) (tree law : 'a distr) :
  tree = dmap runs (fun r => (image r).`1) =>
  each_run runs 1%r (fun r mass => possible r /\ mass = 1%r * mu1 (before law back) (image r)) =>
  (forall r s, possible r => possible s => image r = image s => r = s) =>
  tree = law.
proof.
rewrite /each_run /= => -> [whole kept] apart.
have onto : dmap runs image = before law back.
+ apply mu1_le_eq => [|y]; first exact dmap_ll.
  case: (y \in dmap runs image) => [/supp_dmap [r [drawn ->]]|/supportPn ->]; last exact ge0_mu.
  have [can <-] := kept r drawn; rewrite dmap1E; apply mu_le => s /kept [also _] same.
  exact (apart s r).
have := first_of law back; rewrite -onto dmap_comp; apply; exact dmap_ll.
qed.
end Balance.
