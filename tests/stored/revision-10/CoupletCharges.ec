(* A pair of draws that a product takes through its source. Led by either side it is that side's draw, and led by the
   left it has a price. A call is a draw by the law of its result. *)
require AllCore Distr Discrete RealExp StdOrder.
require import CoupletAnalysis CoupletRatios CoupletCosts.

theory Charges.
import AllCore Distr Discrete StdOrder RealOrder Costs.

op one_to_one ['a 'b] (p : 'a -> bool) (f : 'a -> 'b) : bool = forall x y, p x => p y => f x = f y => x = y.

op back ['a 'b] (p : 'a -> bool) (f : 'a -> 'b) (y : 'b) : 'a = choiceb (fun x => p x /\ f x = y) witness.

(* That undoes such a map. *)
lemma back_undoes ['a 'b] p (f : 'a -> 'b) x : one_to_one p f => p x => back p f (f x) = x.
proof.
move=> inj px; have some : exists y, p y /\ f y = f x by exists x.
have /= [pb same] := choicebP (fun y => p y /\ f y = f x) witness some.
exact (inj _ _ pb px same).
qed.

(* A source deals in integers. Two distributions have countably many values, so these can be numbered. *)
op either ['a] (j1 j2 : 'a distr) (x : 'a) : bool = x \in j1 \/ x \in j2.
op [opaque] number ['a] (j1 j2 : 'a distr) : 'a -> int = choiceb (one_to_one (either j1 j2)) witness.
op [opaque] value ['a] (j1 j2 : 'a distr) : int -> 'a = back (either j1 j2) (number j1 j2).

(* A number gives its value back, *)
lemma value_of_number ['a] (j1 j2 : 'a distr) x : x \in j1 \/ x \in j2 => value j1 j2 (number j1 j2 x) = x.
proof.
move=> inside; rewrite /value; apply (back_undoes (either j1 j2) (number j1 j2) x); last exact inside.
rewrite /number; apply (choicebP (one_to_one (either j1 j2))); apply (countable_inj (either j1 j2)).
apply (countable_le _ _ (countableU _ _ (countable_mu1 j1) (countable_mu1 j2))).
by move=> y @/either @/predU /=; rewrite !supportP.
qed.

(* and has its mass. *)
lemma number_mass ['a] (j1 j2 j : 'a distr) x : j = j1 \/ j = j2 => x \in j1 \/ x \in j2 =>
  mu1 (dmap j (number j1 j2)) (number j1 j2 x) = mu1 j x.
proof.
move=> which inside; rewrite dmap1E; apply mu_eq_support => y drawn @/(\o) @/pred1.
by have := value_of_number j1 j2 x; have := value_of_number j1 j2 y; smt().
qed.

(* The pair of samples when the left side leads, and when the right one does. *)
op left_pair ['a 'b] (d1 : 'a distr) (f : 'a -> 'b) = dmap d1 (fun s => (s, f s)).
op right_pair ['a 'b] (d1 : 'a distr) (d2 : 'b distr) (f : 'a -> 'b) = dmap d2 (fun t => (back (support d1) f t, t)).

(* Of each left sample something is known; and where its image is possible, the price covers the two masses. *)
op priced ['a 'b] (d1 : 'a distr) (d2 : 'b distr) (f : 'a -> 'b) (known possible : 'a -> bool) (price : 'a -> real) : bool =
  forall s, s \in d1 => known s /\ (possible s => mu1 d1 s <= Analysis.exp (price s) * mu1 d2 (f s)).

(* What is known of a price that is a logarithm. *)
abbrev scales (cost factor : real) : bool =
  0%r < factor /\ Analysis.exp (cost + Analysis.ln factor) = Analysis.exp cost * factor.

(* A bound on the ratio of two masses gives such a price. *)
lemma by_factor (cost factor p q : real) : 0%r < p => 0%r <= q => p <= factor * q =>
  scales cost factor /\ p <= Analysis.exp (Analysis.ln factor) * q.
proof.
move=> pos sign le; have big : 0%r < factor by have := mulr_le0_ge0 factor q; smt().
by rewrite /Analysis.exp /Analysis.ln RealExp.expD RealExp.expK.
qed.

(* The prices of two draws whose masses are in an exact ratio; *)
lemma by_ratio ['a 'b] (d1 : 'a distr) (d2 : 'b distr) f possible price :
  (forall s, possible s => mu1 d1 s = Analysis.exp (price s) * mu1 d2 (f s)) => priced d1 d2 f (fun _ => true) possible price.
proof. by move=> ratio s _ /= /ratio ->. qed.

(* of two whose values and masses have formulas; *)
lemma by_masses ['a 'b] (cost : real) (factor : 'a -> real) ok1 m1 ok2 m2 (d1 : 'a distr) (d2 : 'b distr) f possible :
  (forall s, (s \in d1 <=> ok1 s) /\ mu1 d1 s = m1 s) => (forall t, (t \in d2 <=> ok2 t) /\ mu1 d2 t = m2 t) =>
  (forall s, ok1 s => possible s => ok2 (f s) /\ factor s = m1 s / m2 (f s)) =>
  priced d1 d2 f (fun s => ok1 s /\ (possible s => scales cost (factor s))) possible (fun s => Analysis.ln (factor s)).
proof.
move=> law1 law2 ratio s drawn /=; have [in1 mass1] := law1 s; have [in2 mass2] := law2 (f s).
have := ratio s; rewrite -in1 -in2 -mass1 -mass2 drawn /=; case: (possible s) => //= _ [image same].
by apply by_factor; [exact drawn | exact ge0_mu | rewrite same; apply lerr_eq; field; apply gtr_eqF].
qed.

(* of two calls, by a bound on the logarithm of their ratio; *)
lemma by_cost ['a] (eps : real) (d1 d2 : 'a distr) : (forall s, mu1 d1 s <= Analysis.exp eps * mu1 d2 s) =>
  priced d1 d2 (fun s => s) (fun _ => true) (fun _ => true) (fun _ => eps).
proof. by move=> bounded s _ /=; exact (bounded s). qed.

(* and by one on the ratio itself. *)
lemma by_weight ['a] (cost : real) (w : 'a -> real) (d1 d2 : 'a distr) : (forall s, mu1 d1 s <= w s * mu1 d2 s) =>
  priced d1 d2 (fun s => s) (fun s => scales cost (w s)) (fun _ => true) (fun s => Analysis.ln (w s)).
proof. by move=> bounded s drawn /=; apply by_factor; [exact drawn | exact ge0_mu | exact bounded]. qed.

(* What is known may be written in another way. *)
lemma restated ['a 'b] (d1 : 'a distr) (d2 : 'b distr) f (known wanted : 'a -> bool) possible price :
  priced d1 d2 f known possible price => (forall s, known s => wanted s) => priced d1 d2 f wanted possible price.
proof. by move=> all weaker s /all [/weaker]. qed.

(* An assignment is a draw of one value. It has all the mass; *)
lemma point_lossless ['a] (x : 'a) : is_lossless (dunit x).
proof. exact dunit_ll. qed.

(* these are its masses, *)
lemma point_mass ['a] (x v : 'a) : mu1 (dunit x) v = if x = v then 1%r else 0%r.
proof. by rewrite dunit1E. qed.

(* and its values. *)
lemma point_support ['a] (x v : 'a) : v \in dunit x <=> x = v.
proof. by rewrite supp_dunit eq_sym. qed.

(* `transitivity*` takes the assertions apart to find them again, and may fail to. It leaves these whole. *)
op aside (holds : bool) : bool = holds.

abstract theory Of_types.
type left_type, right_type.

module Draw = {
  proc lhs(d : left_type distr) : left_type = { var x; x <$ d; return x; }
  proc rhs(d : right_type distr) : right_type = { var y; y <$ d; return y; }
}.

module Pair (O : Source) = {
  proc draw(d1 : left_type distr, d2 : right_type distr, f : left_type -> right_type) : left_type * right_type = {
    var j1, j2, i;
    j1 <- left_pair d1 f; j2 <- right_pair d1 d2 f;
    i <@ O.draw(dmap j1 (number j1 j2), dmap j2 (number j1 j2));
    return value j1 j2 i;
  }
}.

(* The sampling rule: when the left side leads, the right sample is the image of the left one, at its price. *)
equiv on_left g known possible price (finite : bool) (cost : real) : Pair(Left).draw ~ Draw.lhs :
  f{1} = g /\ one_to_one known g /\ priced d1{1} d2{1} g known possible price /\ covers Ledger.m{1} finite cost /\ d{2} = d1{1}
  ==> res{1} = (res{2}, g res{2}) /\ known res{2} /\ covers Ledger.m{1} (finite /\ possible res{2}) (cost + price res{2}).
proof.
proc; inline *; wp.
rnd (fun i => (value j1{1} j2{1} i).`1) (fun s => number j1{1} j2{1} (s, g s)); wp.
skip => &1 &2 /= [#] -> apart prices old ->; pose k1 := left_pair _ _; pose k2 := right_pair _ _ _.
have inj : one_to_one (support d1{1}) g by move=> x y /prices [kx _] /prices [ky _]; exact apart.
have pair : forall s, s \in d1{1} => (s, g s) \in k1 by move=> s drawn; rewrite supp_dmap; exists s.
have mass : forall s, mu1 k1 (s, g s) = mu1 d1{1} s by move=> s; rewrite dmap1E; apply mu_eq => y @/(\o) @/pred1; clear; smt().
split=> [s /pair drawn|_]; first by rewrite value_of_number ?drawn.
split=> [s /pair drawn|_ i /supp_dmap [p [/supp_dmap [s [drawn ->]] ->]]]; first by rewrite number_mass ?drawn // mass.
have inside := pair s drawn; have [is_known cheap] := prices s drawn.
rewrite /= value_of_number ?inside //= drawn is_known /= !number_mass ?inside // mass.
have -> : mu1 k2 (s, g s) = mu1 d2{1} (g s); last exact (paid _ _ _ _ _ _ _ old drawn cheap).
by rewrite dmap1E; apply mu_eq => y @/(\o) @/pred1 /=; have := back_undoes _ _ s inj drawn; clear; smt().
qed.

(* When the right side leads, nothing is asked of the map. *)
equiv on_right : Pair(Right).draw ~ Draw.rhs : d{2} = d2{1} ==> res{1}.`2 = res{2}.
proof.
proc; inline *; wp.
rnd (fun i => (value j1{1} j2{1} i).`2) (fun t => number j1{1} j2{1} (back (support d1{1}) f{1} t, t)); wp.
skip => &1 &2 /= ->; pose k1 := left_pair _ _; pose k2 := right_pair _ _ _; pose g := back (support d1{1}) f{1}.
have pair : forall t, t \in d2{1} => (g t, t) \in k2 by move=> t drawn; rewrite supp_dmap; exists t.
split=> [t /pair drawn|_]; first by rewrite value_of_number ?drawn.
split=> [t /pair drawn|_ i /supp_dmap [p [/supp_dmap [t [drawn ->]] ->]]].
+ by rewrite number_mass ?drawn // dmap1E; apply mu_eq => y @/(\o) @/pred1 /#.
by rewrite /= value_of_number ?(pair t drawn).
qed.
end Of_types.

abstract theory Calls.
type input_type, output_type, value_type.
clone Ratios.Law as Runs with type input_type <- input_type, type output_type <- output_type.

module Draw = { proc sample(d : value_type distr) : value_type = { var r; r <$ d; return r; } }.

(* A program that keeps no state stands for a draw. A theorem may write its result in another way than a caller does. *)
lemma has_law (P <: Runs.Program) &m (stated used : output_type -> value_type) :
  equiv [P.main ~ P.main : ={arg} ==> stated res{1} = used res{2}] =>
  exists (law : input_type -> value_type distr),
       (forall x e, mu (law x) e = Pr[P.main(x) @ &m : e (stated res)])
    /\ equiv [Draw.sample ~ P.main : d{1} = law arg{2} ==> res{1} = used res{2}].
proof.
move=> closed; pose law x := mk (fun v => Pr[P.main(x) @ &m : stated res = v]).
have chances : forall x e, mu (law x) e = Pr[P.main(x) @ &m : e (stated res)].
+ move=> x e; have [d same] := Runs.has_law P &m x; rewrite (same (e \o stated)) -dmapE -(mkK (dmap d stated)) /law.
  by congr; congr; apply fun_ext => v; rewrite dmap1E -same.
exists law; split; first exact chances.
bypr res{1} (used res{2}) => // &1 &2 v ->.
have <- : Pr[P.main(arg{2}) @ &m : stated res = v] = Pr[P.main(arg{2}) @ &2 : used res = v] by byequiv closed => // /#.
rewrite -(chances _ (pred1 v)); byphoare (: d = law arg{2} ==> _) => //.
by proc; rnd (pred1 v); auto.
qed.
end Calls.
end Charges.
