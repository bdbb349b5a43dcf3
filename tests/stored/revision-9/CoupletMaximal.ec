(* The coupling under which two samples are equal as often as they can be. *)
require AllCore List Distr RealSeries StdBigop StdOrder.
require import CoupletSums CoupletPairing CoupletSteps.

theory Maximal.
import AllCore List Distr RealSeries StdBigop StdOrder.

(* The mass that d and e both give to v, *)
op least_mass ['a] (d e : 'a distr) (v : 'a) : real = RealOrder.minr (mu1 d v) (mu1 e v).

(* and that of all values. *)
op [opaque] overlap ['a] (d e : 'a distr) : real = RealSeries.sum (least_mass d e).

(* A sample v of d is kept as often as e allows. *)
op [opaque] kept ['a] (d e : 'a distr) : 'a distr = mk (least_mass d e).

(* What is left of d after that. *)
op [opaque] surplus ['a] (d e : 'a distr) : 'a distr = mk (fun v => mu1 d v - least_mass d e v).

(* Either both take a value that is kept, or each takes one from its own surplus. *)
op [opaque smt_opaque] coupling ['a] (d e : 'a distr) : ('a * 'a) distr =
  dmap (kept d e) (fun v => (v, v)) + (surplus d e `*` dscale (surplus e d)).

(* Numbers below the masses of a distribution are masses too. *)
lemma masses_below ['a] (d : 'a distr) (m : 'a -> real) : (forall v, 0%r <= m v <= mu1 d v) => forall v, mu1 (mk m) v = m v.
proof.
move=> le v; rewrite muK //; split=> [x|s uq]; first by case: (le x).
by apply (RealOrder.ler_trans _ _ _ _ (le1_mu1_fin d s uq)); apply Bigreal.ler_sum => x _; case: (le x).
qed.

(* The masses of the parts, *)
lemma part_masses ['a] (d e : 'a distr) v : mu1 (kept d e) v = least_mass d e v
  /\ mu1 (surplus d e) v = mu1 d v - least_mass d e v /\ mu1 (surplus e d) v = mu1 e v - least_mass d e v.
proof.
rewrite /kept /surplus (masses_below d) 2:(masses_below d) 3:(masses_below e); ~-1: by move=> x /=; have := ge0_mu1 d x; have := ge0_mu1 e x; clear; smt().
by clear; smt().
qed.

(* and their weights. *)
lemma part_weights ['a] (d e : 'a distr) : is_lossless d => is_lossless e => weight (kept d e) = overlap d e
  /\ weight (surplus d e) = 1%r - overlap d e /\ weight (surplus e d) = 1%r - overlap d e.
proof.
have both : weight (kept d e) = overlap d e by rewrite weightE /overlap; apply eq_sum => v; case: (part_masses d e v).
have rest : forall (c s : 'a distr), is_lossless c => (forall v, mu1 s v = mu1 c v - mu1 (kept d e) v) => weight s = 1%r - overlap d e.
+ by move=> c s <- eq; rewrite -both !weightE -sumB 1,2:summable_mu1; apply eq_sum.
by move=> dl el; rewrite both (rest d (surplus d e)) 3:(rest e (surplus e d)) // => v; have := part_masses d e v; clear; smt().
qed.

(* The chance of an event, in those parts. *)
lemma coupling_chance ['a] (d e : 'a distr) p : is_lossless d => is_lossless e =>
  mu (coupling d e) p = mu (kept d e) (fun v => p (v, v)) + mu (surplus d e `*` dscale (surplus e d)) p.
proof.
move=> dl el; have [k [l r]] := part_weights d e dl el; rewrite /coupling daddE ?dmapE //.
by rewrite /(\o) -/predT weight_dprod weight_dscale k l r; clear; smt().
qed.

(* The first sample has the law d, *)
lemma first_law ['a] (d e : 'a distr) : is_lossless d => is_lossless e => dmap (coupling d e) fst = d.
proof.
move=> dl el; have [_ [l r]] := part_weights d e dl el; apply eq_distr => v; have [k [s _]] := part_masses d e v.
rewrite dmap1E coupling_chance // /(\o) /= (dprodEl _ _ (pred1 v)) weight_dscale r -l (: mu (kept d e) _ = least_mass d e v) 1:-k //.
by move: (mu_le_weight (surplus d e) (pred1 v)) (ge0_mu1 (surplus d e) v); rewrite s; clear; smt().
qed.

(* and the second the law e. *)
lemma second_law ['a] (d e : 'a distr) : is_lossless d => is_lossless e => dmap (coupling d e) snd = e.
proof.
move=> dl el; have [_ [l r]] := part_weights d e dl el; apply eq_distr => v; have [k [_ s]] := part_masses d e v.
rewrite dmap1E coupling_chance // /(\o) /= (dprodEr _ _ (pred1 v)) dscale1E l -r (: mu (kept d e) _ = least_mass d e v) 1:-k //.
move: (mu_le_weight (surplus e d) (pred1 v)) (ge0_mu1 (surplus e d) v); rewrite s.
by move: (weight (surplus e d)) => t; case: (t = 0%r) => [->|nz _ _]; [clear; smt() | field].
qed.

(* So it has all the mass. *)
lemma coupling_ll ['a] (d e : 'a distr) : is_lossless d => is_lossless e => is_lossless (coupling d e).
proof. by move=> dl el; rewrite /is_lossless -(weight_dmap _ fst) first_law. qed.

(* Two samples from the surpluses are each likelier on their own side. *)
lemma surplus_pair ['a] (d e : 'a distr) v w :
  (v, w) \in surplus d e `*` dscale (surplus e d) => mu1 e v < mu1 d v /\ mu1 d w < mu1 e w.
proof.
have [_ [l _]] := part_masses d e v; have [_ [_ r]] := part_masses d e w.
by rewrite supp_dprod supp_dscale /support /= l r; clear; smt().
qed.

(* What is known of a pair of samples, where m and n give the masses. *)
op possible ['a] (m n : 'a -> real) (v w : 'a) : bool = 0%r < m v /\ 0%r < n w /\ (v = w \/ n v < m v /\ m w < n w).

(* The laws d and e are proper, and have the masses m and n. *)
op [opaque] given ['a] (d e : 'a distr) (m n : 'a -> real) : bool =
  is_lossless d /\ is_lossless e /\ m = mu1 d /\ n = mu1 e.

(* The definition, value by value. *)
lemma given_by ['a] (d e : 'a distr) m n :
  is_lossless d => (forall v, mu1 d v = m v) => is_lossless e => (forall v, mu1 e v = n v) => given d e m n.
proof. by move=> dl /fun_ext <- el /fun_ext <-; rewrite /given. qed.

(* Their coupling is proper too. *)
lemma given_ll ['a] (d e : 'a distr) m n : given d e m n => is_lossless (coupling d e).
proof. by rewrite /given => -[dl [el _]]; exact coupling_ll. qed.

(* Each pair that can be drawn is possible. *)
lemma coupling_support ['a] (d e : 'a distr) m n p : given d e m n => p \in coupling d e => possible m n p.`1 p.`2.
proof.
rewrite /given => -[dl [el [-> ->]]]; case: p => v w drawn; rewrite /possible /=.
have -> /= : 0%r < mu1 d v by rewrite -/(v \in d) -(first_law d e) // supp_dmap; exists (v, w).
have -> /= : 0%r < mu1 e w by rewrite -/(w \in e) -(second_law d e) // supp_dmap; exists (v, w).
case: (v = w) => //= ne; apply surplus_pair; move: drawn; rewrite /support coupling_chance //.
by rewrite (mu0_false (kept d e)) //; move: ne; clear; smt().
qed.

(* The two laws are coupled within what is possible, *)
lemma coupled_maximally ['a] (d e : 'a distr) m n r : given d e m n => (forall v w, possible m n v w => r v w) => Pairing.coupled d e r.
proof.
move=> laws all; have := laws; rewrite /given => -[dl [el _]].
by apply (Pairing.coupled_images _ _ _ _ _ _ (first_law d e dl el) (second_law d e dl el)) => p /(coupling_support _ _ _ _ _ laws) /all.
qed.

(* the pair is coupled with its first part, *)
lemma coupled_first ['a] (d e c : 'a distr) m n r : given d e m n => c = d =>
  (forall v w, possible m n v w => r (v, w) v) => Pairing.coupled (coupling d e) c r.
proof.
move=> laws -> all; have := laws; rewrite /given => -[dl [el _]].
by apply (Pairing.coupled_images _ _ _ _ _ _ (dmap_id _) (first_law d e dl el)) => -[v w] /(coupling_support _ _ _ _ _ laws) /all.
qed.

(* and with its second. *)
lemma coupled_second ['a] (d e c : 'a distr) m n r : given d e m n => c = e =>
  (forall v w, possible m n v w => r (v, w) w) => Pairing.coupled (coupling d e) c r.
proof.
move=> laws -> all; have := laws; rewrite /given => -[dl [el _]].
by apply (Pairing.coupled_images _ _ _ _ _ _ (dmap_id _) (second_law d e dl el)) => -[v w] /(coupling_support _ _ _ _ _ laws) /all.
qed.

(* The samples are equal with the chance of the overlap. *)
lemma equal_chance ['a] (d e : 'a distr) : is_lossless d => is_lossless e =>
  mu (coupling d e) (fun (p : 'a * 'a) => p.`1 = p.`2) = overlap d e.
proof.
move=> dl el; have [<- _] := part_weights d e dl el; rewrite coupling_chance // (mu0_false (_ `*` _)) //.
by move=> [v w] /surplus_pair; clear; smt().
qed.

(* That gives the mean of what is a where they are equal, and b elsewhere. *)
lemma agreeing_average ['a] (a b t : real) (d e : 'a distr) m n g r : given d e m n => 1%r - overlap d e = t =>
  (forall v w, g (v, w) = if v = w then a else b) => a + (b - a) * t = r => Steps.has_average (coupling d e) g r.
proof.
rewrite /given => -[dl [el _]] <- eq <-; apply (Steps.average_of_steps b [(fun (p : 'a * 'a) => p.`1 = p.`2, a - b)]).
+ exact coupling_ll.
+ by move=> [v w]; rewrite eq /=; case: (v = w) => _; ring.
by rewrite /= equal_chance //; ring.
qed.

(* What reads neither sample is its own mean. *)
lemma constant_average ['a] (d e : 'a distr) m n c : given d e m n => Steps.has_average (coupling d e) (fun _ => c) c.
proof. by move=> /given_ll ll; apply (Steps.average_of_steps c []). qed.

(* The overlap is a series; *)
lemma overlap_total ['a] (d e : 'a distr) m n : given d e m n => overlap d e = RealSeries.sum (fun v => RealOrder.minr (m v) (n v)).
proof. by rewrite /given /overlap => -[_ [_ [-> ->]]]. qed.

(* The smaller masses of a list of values, each counted once. *)
op once ['a] (m n : 'a -> real) (seen s : 'a list) : real =
  with s = [] => 0%r
  with s = v :: t => (if v \in seen then 0%r else RealOrder.minr (m v) (n v)) + once m n (v :: seen) t.

(* The overlap is such a sum, if one of the laws has no other values, *)
lemma overlap_listed ['a] (s : 'a list) (d e : 'a distr) m n : given d e m n =>
  (forall v, v \in s \/ m v = 0%r \/ n v = 0%r) => overlap d e = once m n [] s.
proof.
rewrite /given => -[dl [el [-> ->]]] all; have [<- _] := part_weights d e dl el.
have -> : forall seen, once (mu1 d) (mu1 e) seen s = mu (kept d e) (fun v => v \in s /\ !(v \in seen)).
+ clear all; elim: s => [|v t ih] seen /=; first by rewrite mu0.
  rewrite ih (mu_split _ (fun x => (x = v \/ x \in t) /\ !(x \in seen)) (pred1 v)); congr; last by apply mu_eq; clear; smt().
  case: (v \in seen) => old; first by rewrite mu0_false //; move: old; clear; smt().
  by have [eq _] := part_masses d e v; rewrite -/(least_mass d e v) -eq; apply mu_eq; move: old; clear; smt().
apply mu_eq_support => v; rewrite /support; have [-> _] := part_masses d e v.
by move: (all v); clear; smt().
qed.

(* and a sum over a range, if one of them lies within that. *)
lemma overlap_range lo hi (d e : int distr) m n : given d e m n =>
  (forall v, lo <= v <= hi \/ m v = 0%r \/ n v = 0%r) => overlap d e = Sums.real_sum lo hi (fun v => RealOrder.minr (m v) (n v)).
proof.
rewrite /given /overlap /Sums.real_sum => -[_ [_ [-> ->]]] all; apply (sumE_fin _ _ (range_uniq _ _)) => v.
by rewrite mem_range; move: (all v) (ge0_mu1 d v) (ge0_mu1 e v); clear; smt().
qed.
end Maximal.
