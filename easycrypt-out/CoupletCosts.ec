(* Approximate couplings from exact ones. A product takes each costly draw through a source, and offers it two
   distributions. The source Left samples the first and Right the second. A ledger keeps both chances of the run. *)
require AllCore List Distr DBool RealSeries RealExp StdBigop StdOrder.
require import CoupletAnalysis CoupletRatios.

theory Costs.
import AllCore List Distr DBool Biased RealSeries StdOrder RealOrder.

(* The chance of a run on the left, and on the right. *)
type ledger = real * real.
op [opaque smt_opaque] blank : ledger = (1%r, 1%r).
op [opaque smt_opaque] charge (m : ledger) (p q : real) : ledger = (m.`1 * p, m.`2 * q).

(* The run is possible on the right, and at most w times as likely on the left. *)
op [opaque smt_opaque] within (m : ledger) (w : real) : bool = 0%r < m.`2 /\ 0%r <= m.`1 <= w * m.`2.

(* The cost that a product has counted, if it is finite, is at least the true one. *)
op [opaque smt_opaque] covers (m : ledger) (finite : bool) (cost : real) : bool = finite => within m (Analysis.exp cost).

(* So it is at the start, *)
lemma at_first : covers blank true 0%r.
proof. by rewrite /covers /within /blank /Analysis.exp RealExp.exp0. qed.

(* and after a step that is paid for. *)
lemma paid m finite cost (p q : real) possible price : covers m finite cost => 0%r < p =>
  (possible => p <= Analysis.exp price * q) => covers (charge m p q) (finite /\ possible) (cost + price).
proof.
rewrite /covers /within /charge /Analysis.exp RealExp.expD /= => old pos new [/old [# m2 m1 small] /new cheap].
have q_pos : 0%r < q by rewrite -(pmulr_rgt0 (RealExp.exp price)) 1:RealExp.exp_gt0 (ltr_le_trans p).
by rewrite mulr_gt0 //= mulr_ge0 //= 1:ltrW // RField.mulrACA ler_pmul // ltrW.
qed.

(* At the end it gives a ratio, *)
lemma by_weight m finite cost w : covers m finite cost => finite => Analysis.exp cost <= w => within m w.
proof.
rewrite /covers /within => old /old [# m2 m1 small] le; rewrite m2 m1 /=.
by apply (ler_trans _ _ _ small); apply ler_wpmul2r => //; exact ltrW.
qed.

(* which may be given by its logarithm. *)
lemma by_cost m finite cost eps : covers m finite cost => finite => cost <= eps => within m (Analysis.exp eps).
proof. by move=> old is_finite le; apply (by_weight m finite cost) => //; rewrite /Analysis.exp RealExp.exp_mono. qed.

module type Source = { proc draw(d1 d2 : int distr) : int }.

module Ledger = { var m : ledger }.

module Left : Source = {
  proc draw(d1 d2 : int distr) : int = {
    var x;
    x <$ d1; Ledger.m <- charge Ledger.m (mu1 d1 x) (mu1 d2 x);
    return x;
  }
}.

module Right : Source = {
  proc draw(d1 d2 : int distr) : int = {
    var x;
    x <$ d2; Ledger.m <- charge Ledger.m (mu1 d1 x) (mu1 d2 x);
    return x;
  }
}.

(* Two guards are two certain draws. *)
module Guards (O : Source) = {
  proc test(g1 g2 : bool) : bool = {
    var i;
    i <@ O.draw(dunit (b2i g1), dunit (b2i g2));
    return i = 1;
  }
}.

(* The left one decides, and a disagreement has no finite cost; *)
lemma left_test (b1 b2 finite : bool) (cost : real) :
  phoare [Guards(Left).test : g1 = b1 /\ g2 = b2 /\ covers Ledger.m finite cost
    ==> res = b1 /\ covers Ledger.m (finite /\ (b1 <=> b2)) cost] = 1%r.
proof.
proc; inline *; auto => &hr /= [# -> -> old]; rewrite dunit_ll /= => i /supp_dunit -> @/predT /=; split; first by case: (b1).
by apply (paid _ _ _ _ _ (b1 <=> b2) 0%r old); rewrite /Analysis.exp ?RealExp.exp0 !dunit1E; case: (b1); case: (b2).
qed.

(* or the right one does. *)
lemma right_test (b : bool) : phoare [Guards(Right).test : g2 = b ==> res = b] = 1%r.
proof. by proc; inline *; auto => |>; rewrite dunit_ll /= => i /supp_dunit ->; case: b. qed.

(* This goes on with the chance p, and otherwise has no outcome. *)
op [opaque] survive (p : real) : unit distr = dlet (dbiased p) (fun b => if b then dunit tt else dnull).

(* Its chances. *)
lemma survive_chance p e : mu (survive p) e = if e tt then clamp p else 0%r.
proof. by rewrite /survive dletE_bool /= dunitE dnullE dbiased1E /#. qed.

(* A draw that goes on with a chance which depends on its sample. *)
op [opaque] thin (d : int distr) (p : int -> real) : int distr = dlet d (fun x => dmap (survive (p x)) (fun _ => x)).

(* Its masses. *)
lemma thin_mass d p x : mu1 (thin d p) x = mu1 d x * clamp (p x).
proof.
rewrite /thin dlet1E (sumE_fin _ [x]) //=; last by rewrite StdBigop.Bigreal.BRA.big_seq1 /= dmap1E survive_chance.
by move=> y; rewrite dmap1E survive_chance /(\o) /pred1; case: (y = x).
qed.

(* A test before such a draw can wait until after it. *)
lemma thin_later (o : real) (d e : int distr) :
  dlet (survive o) (fun _ => thin d (mu1 e)) = thin d (fun x => clamp o * mu1 e x).
proof.
apply eq_distr => x; rewrite dlet1E /= sumZr -weightE survive_chance !thin_mass /predT /=.
have [lo hi] := mu_bounded e (pred1 x); have o_lo := clamp_ge0 o; have o_hi := clamp_le1 o.
by rewrite (clamp_id (mu1 e x)) // (clamp_id (clamp o * _)); [rewrite mulr_ge0 // mulr_ile1 | ring].
qed.

(* Thinned by each other's masses, two draws are the same. *)
lemma thin_alike (d e : int distr) : thin d (mu1 e) = thin e (mu1 d).
proof. by apply eq_distr => x; rewrite !thin_mass /= !clamp_id 1,2:mu_bounded; ring. qed.

(* The change of measure. Let a draw go on only if both distributions give the same value. That source favours neither
   side. It is also Left, thinned at each draw by the right mass, and the thinning can wait until the end. *)
abstract theory Of_types.
type input_type, left_input, left_output, right_input, right_output, value_type.

module type Product (O : Source) = { proc main(x : input_type) : value_type }.
module type Leader = { proc main(x : left_input) : left_output }.
module type Follower = { proc main(x : right_input) : right_output }.

clone Ratios.Law as Whole with type input_type <- bool * input_type, type output_type <- value_type * ledger.

section.
declare module P <: Product {-Ledger}.

local module Debt = {
  var side : bool
  var owed : real
  proc settle() : unit = { var u; u <$ survive owed; owed <- 1%r; }
}.

local module Late : Source = {
  proc draw(d1 d2 : int distr) : int = {
    var x;
    x <$ if Debt.side then d1 else d2;
    Debt.owed <- clamp Debt.owed * mu1 (if Debt.side then d2 else d1) x;
    Ledger.m <- charge Ledger.m (mu1 d1 x) (mu1 d2 x);
    return x;
  }
}.

local module Both : Source = {
  proc draw(d1 d2 : int distr) : int = {
    var x;
    x <$ thin d1 (mu1 d2); Ledger.m <- charge Ledger.m (mu1 d1 x) (mu1 d2 x);
    return x;
  }
}.

(* The thinning can wait for one draw, *)
local lemma one_draw : eager [Debt.settle();, Both.draw ~ Late.draw, Debt.settle(); :
  ={d1, d2} /\ ={Ledger.m, Debt.side, Debt.owed} ==> ={res, Ledger.m, Debt.side, Debt.owed}].
proof.
eager proc; inline *; swap{1} 2 1; swap{2} [3..4] 1; wp.
conseq (: _ ==> ={x}) => //; rnd : *0 *0; skip => &1 &2 /= [#] same1 same2 _ _ same3.
pose early := dlet (survive _) _; pose late := dlet (if _ then _ else _) _.
suff -> : early = late by smt().
rewrite /early /late same1 same2 same3 dmap_id.
case: (Debt.side{2}) => _ /=; first by rewrite thin_later /thin.
by rewrite thin_alike thin_later /thin.
qed.

(* and so for all. In r2025.11 this tactic first takes (h : Debt.settle(); ~ Debt.settle(); : I ==> I), for its I. *)
local lemma all_draws : eager [Debt.settle();, P(Both).main ~ P(Late).main, Debt.settle(); :
  ={arg, glob P, Ledger.m, Debt.side, Debt.owed} ==> ={res, glob P, Ledger.m, Debt.side, Debt.owed}].
proof.
eager proc (={Ledger.m, Debt.side, Debt.owed}) => //; try by sim.
exact one_draw.
qed.

local module Run = {
  proc main(side : bool, x : input_type) : value_type * ledger = {
    var r;
    Debt.side <- side; Debt.owed <- 1%r; Ledger.m <- blank;
    r <@ P(Late).main(x);
    return (r, Ledger.m);
  }
  proc thinned(side : bool, x : input_type) : value_type * ledger = {
    var r, u;
    r <@ main(side, x);
    u <$ survive (if side then r.`2.`2 else r.`2.`1);
    return r;
  }
  proc late(side : bool, x : input_type) : value_type * ledger = {
    var r;
    Debt.side <- side; Debt.owed <- 1%r; Ledger.m <- blank;
    r <@ P(Late).main(x);
    Debt.settle();
    return (r, Ledger.m);
  }
  proc early(side : bool, x : input_type) : value_type * ledger = {
    var r;
    Debt.side <- side; Debt.owed <- 1%r; Ledger.m <- blank;
    Debt.settle();
    r <@ P(Both).main(x);
    return (r, Ledger.m);
  }
}.

local op chances (m : ledger) = 0%r <= m.`1 <= 1%r /\ 0%r <= m.`2 <= 1%r.

(* A ledger holds two chances. *)
local lemma chances_charge m (d1 d2 : int distr) x : chances m => chances (charge m (mu1 d1 x) (mu1 d2 x)).
proof.
rewrite /chances /charge /= => -[[lo1 hi1] [lo2 hi2]].
by rewrite !mulr_ge0 ?mulr_ile1 ?ge0_mu ?le1_mu.
qed.

(* Thinned at the end, a run is the same whichever side leads; *)
local lemma thinned_early &m b x0 t :
  Pr[Run.thinned(b, x0) @ &m : res = t] = Pr[Run.early(true, x0) @ &m : res = t].
proof.
have -> : Pr[Run.thinned(b, x0) @ &m : res = t] = Pr[Run.late(b, x0) @ &m : res = t].
+ byequiv (: ={arg, glob P} ==> ={res}) => //; proc; inline Run.main Debt.settle; wp; rnd; wp.
  call (: ={Ledger.m, Debt.side, Debt.owed} /\ chances Ledger.m{2}
       /\ (Debt.owed = if Debt.side then Ledger.m.`2 else Ledger.m.`1){2}); last by auto => @/blank /#.
  by proc; auto => |> &2 ok x _; rewrite chances_charge //= /charge clamp_id /#.
have -> : Pr[Run.early(true, x0) @ &m : res = t] = Pr[Run.early(b, x0) @ &m : res = t].
+ byequiv (: ={x, glob P} ==> ={res}) => //; proc.
  by call (: ={Ledger.m}); [sim | inline *; auto].
apply eq_sym; byequiv (: ={arg, glob P} ==> ={res}) => //; proc.
seq 3 3 : (={x, glob P, Ledger.m, Debt.side, Debt.owed}); first by auto.
by eager call all_draws; auto.
qed.

(* and the thinning is by the other side's chance. *)
local lemma thinned_point &m b x0 (t : value_type * ledger) :
  Pr[Run.thinned(b, x0) @ &m : res = t]
    = Pr[Run.main(b, x0) @ &m : res = t] * clamp (if b then t.`2.`2 else t.`2.`1).
proof.
byphoare (: arg = (b, x0) /\ glob P = (glob P){m} ==> res = t) => //; proc.
seq 1 : (r = t) Pr[Run.main(b, x0) @ &m : res = t] (clamp (if b then t.`2.`2 else t.`2.`1)) _ 0%r (side = b) => //.
+ by call (: true).
+ call (: arg = (b, x0) /\ glob P = (glob P){m} ==> res = t) => //.
  by bypr => &n [args same]; byequiv (: ={arg, glob P} ==> ={res}) => //; [sim | smt()].
+ by rnd predT; skip => |>; rewrite survive_chance.
by hoare; auto.
qed.

(* So the ledger holds the ratio of the two chances of an outcome. *)
local lemma balance &m x0 (t : value_type * ledger) :
  Pr[Run.main(true, x0) @ &m : res = t] * t.`2.`2 = Pr[Run.main(false, x0) @ &m : res = t] * t.`2.`1.
proof.
case: (chances t.`2) => [[ok1 ok2]|out].
+ have := thinned_point &m true x0 t; have := thinned_point &m false x0 t.
  by rewrite !(thinned_early &m) /= !clamp_id // => <- <-.
have never : forall b, Pr[Run.main(b, x0) @ &m : res = t] = 0%r; last by rewrite !never.
move=> b; byphoare => //; hoare; proc; call (: chances Ledger.m); last by auto => @/blank /#.
by proc; auto => |> &hr ok x _; apply chances_charge.
qed.

(* Let each program be the product that is led by its side. If each run of L that ends in e has the right output v,
   within the weight w, then e is at most w times as likely as v. No loop has to end. *)
lemma reweigh (L <: Leader) (R <: Follower) &m x0 x1 x2 (e : left_output -> bool) (f : right_output -> value_type) v w :
  0%r <= w =>
  equiv [P(Left).main ~ L.main : arg{1} = x0 /\ Ledger.m{1} = blank /\ arg{2} = x1
    ==> e res{2} => res{1} = v /\ within Ledger.m{1} w] =>
  equiv [P(Right).main ~ R.main : arg{1} = x0 /\ arg{2} = x2 ==> res{1} = f res{2}] =>
  Pr[L.main(x1) @ &m : e res] <= w * Pr[R.main(x2) @ &m : f res = v].
proof.
move=> sign on_left on_right; pose good (t : value_type * ledger) := t.`1 = v /\ within t.`2 w.
have led1 : Pr[L.main(x1) @ &m : e res] <= Pr[Run.main(true, x0) @ &m : good res].
+ byequiv (: arg{1} = x1 /\ arg{2} = (true, x0) ==> e res{1} => good res{2}) => //; symmetry.
  transitivity P(Left).main
    (arg{1} = (true, x0) /\ arg{2} = x0 /\ ={glob P} /\ Ledger.m{2} = blank ==> res{1} = (res, Ledger.m){2})
    (arg{1} = x0 /\ Ledger.m{1} = blank /\ arg{2} = x1 ==> e res{2} => res{1} = v /\ within Ledger.m{1} w); last exact on_left.
  + by move=> &1 &2 pre; exists (glob P){1} blank x0 => /#.
  + by move=> &1 &3 &2 @/good ->.
  proc*; inline Run.main; wp; call (: ={Ledger.m} /\ Debt.side{1}); last by auto.
  by proc; auto => /#.
have led2 : Pr[Run.main(false, x0) @ &m : good res] <= Pr[R.main(x2) @ &m : f res = v].
+ apply (ler_trans Pr[P(Right).main(x0) @ &m : res = v]); last by byequiv on_right.
  byequiv (: arg{1} = (false, x0) /\ arg{2} = x0 /\ ={glob P} ==> res{1}.`1 = res{2}) => //; last smt().
  proc*; inline Run.main; wp; call (: !Debt.side{1}); last by auto.
  by proc; auto => /#.
apply (ler_trans _ _ _ led1); apply: ler_trans (ler_wpmul2l w sign _ _ led2).
have [d1 law1] := Whole.has_law Run &m (true, x0); have [d2 law2] := Whole.has_law Run &m (false, x0).
rewrite (law1 good) (law2 good); apply Ratios.scaled => t @/good @/within [#] _ pos _ small.
have := balance &m x0 t; rewrite (law1 (pred1 t)) (law2 (pred1 t)) => same.
by rewrite -(ler_pmul2r t.`2.`2) // same RField.mulrAC (RField.mulrC _ (mu1 d2 t)) ler_wpmul2l 1:ge0_mu.
qed.
end section.
end Of_types.
end Costs.
