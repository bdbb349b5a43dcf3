(* Path coupling (Bubley and Dyer, 1997). *)
require AllCore List Distr CoreMap RealSeries StdBigop StdOrder.
require import CoupletSums CoupletNumbers CoupletCloseness.

theory Paths.
import AllCore List Distr CoreMap RealSeries StdBigop StdOrder Numbers Closeness.

abstract theory Sampler.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.
module Drawn = { proc main(d : output_type distr) : output_type = { var v; v <$ d; return v; } }.

(* A procedure with no state of its own is a draw from some distribution. *)
lemma as_draw (P <: Program) &m : equiv [P.main ~ P.main : ={arg} ==> ={res}] =>
  exists d, (forall x e, Pr[P.main(x) @ &m : e res] = mu (d x) e)
    /\ equiv [P.main ~ Drawn.main : arg{2} = d arg{1} ==> ={res}].
proof.
move=> same; have listed : forall x (s : output_type list), uniq s =>
  StdBigop.Bigreal.BRA.big predT (fun v => Pr[P.main(x) @ &m : res = v]) s = Pr[P.main(x) @ &m : res \in s].
+ move=> x; elim=> /= [|v s ih [no /ih eq]]; first by rewrite Pr[mu_false].
  by rewrite Pr[mu_disjoint] 1:/# StdBigop.Bigreal.BRA.big_consT eq.
pose d := fun x => mk (fun v => Pr[P.main(x) @ &m : res = v]).
have pr : forall x e, Pr[P.main(x) @ &m : e res] = mu (d x) e.
+ move=> x e; rewrite muE Pr[muE]; apply eq_sum => v /=; rewrite /d muK /=.
  + by split=> [w|s uq] /=; [rewrite Pr[mu_ge0] | rewrite listed // Pr[mu_le1]].
  case: (e v) => ev; first by rewrite Pr[mu_eq] /#.
  have <- : Pr[P.main(x) @ &m : false] = 0%r by rewrite Pr[mu_false].
  by rewrite Pr[mu_eq] /#.
move: d pr => c pr; exists c; split=> //; bypr res{1} res{2} => // &1 &2 v eq.
have -> : Pr[P.main(arg{1}) @ &1 : res = v] = Pr[P.main(arg{1}) @ &m : res = v] by byequiv same.
rewrite (pr _ (pred1 v)) -eq eq_sym; byphoare (: arg = d{2} ==> res = v) => //.
by proc; rnd (pred1 v); skip.
qed.
end Sampler.

(* A start, a round that is repeated while a guard holds, and a finish. *)
abstract theory Of_types.
type input_type, state_type, output_type.
clone Sampler as Starts with type input_type <- input_type, type output_type <- state_type.
clone Sampler as Rounds with type input_type <- state_type, type output_type <- state_type.
clone Sampler as Rests with type input_type <- (state_type -> bool) * state_type, type output_type <- output_type.
module type Finish_type = { proc main(s : state_type) : output_type }.
module Rest (B : Rounds.Program, F : Finish_type) = {
  proc main(loop_guard : state_type -> bool, loop_state : state_type) : output_type = {
    var loop_result;
    while (loop_guard loop_state) { loop_state <@ B.main(loop_state); }
    loop_result <@ F.main(loop_state);
    return loop_result;
  }
}.
module Whole (S : Starts.Program, B : Rounds.Program, F : Finish_type) = {
  proc main(first_guard : state_type -> bool, first_input : input_type) : output_type = {
    var first_state, last_result;
    first_state <@ S.main(first_input);
    last_result <@ Rest(B, F).main(first_guard, first_state);
    return last_result;
  }
}.

(* Two runs that draw nothing are as close as their results. *)
module Point = { proc main(s : state_type) : state_type = { return s; } }.
lemma close_points (S <: Starts.Program) &m x1 x2 (s1 s2 : state_type) (r b : real) ok f :
  equiv [S.main ~ Point.main : arg{1} = x1 /\ arg{2} = s1 ==> ={res}] =>
  equiv [S.main ~ Point.main : arg{1} = x2 /\ arg{2} = s2 ==> ={res}] =>
  0%r <= b => r <= b => f (s1, s2) <= r => ok (s1, s2) =>
  are_close (fun e => Pr[S.main(x1) @ &m : e res]) (fun e => Pr[S.main(x2) @ &m : e res]) ok f b.
proof.
have point : forall s0 (e : state_type -> bool), Pr[Point.main(s0) @ &m : e res] = b2r (e s0).
+ move=> s0 e; have <- : Pr[Rounds.Drawn.main(dunit s0) @ &m : e res] = b2r (e s0).
  + by byphoare (: arg = dunit s0 ==> e res) => //; proc; rnd e; skip => |>; rewrite dunitE.
  by byequiv => //; proc; rnd{2}; skip => |>; smt(dunit_ll supp_dunit).
move=> first_run second_run ge rb fr holds; rewrite /are_close /scales; exists (dunit (s1, s2)); split.
+ split=> // g c c0 _ /(_ _ holds) le; rewrite exp_dunit; apply (RealOrder.ler_trans _ _ _ le).
  by apply RealOrder.ler_wpmul2l => //; apply (RealOrder.ler_trans r).
by move=> e /=; rewrite !dunitE /= -!point; split; [byequiv first_run | byequiv second_run].
qed.

(* Valid states that are alike are joined by as many moves between neighbours as their distance. *)
op has_paths (I : state_type -> bool) (A N : state_type -> state_type -> bool) (D : state_type -> state_type -> int) =
  forall x y, I x => I y => A x y => 0 <= D x y /\ (D x y = 0 => x = y)
    /\ (0 < D x y => exists z, I z /\ A z y /\ D z y = D x y - 1 /\ (N x z \/ N z x)).

(* A function that moves by at most c between neighbours moves by at most c times the distance. *)
lemma along_path I A N D (f : state_type -> real) c y : has_paths I A N D => I y =>
  (forall x z, I x => I z => A x y => A z y => N x z => `|f x - f z| <= c) =>
  forall x, I x => A x y => `|f x - f y| <= c * (D x y)%r.
proof.
move=> ps iy near; suff : forall k, 0 <= k => forall x, I x => A x y => D x y = k => `|f x - f y| <= c * k%r.
+ by move=> h x ix ax; have [ge _] := ps x y ix iy ax; apply (h (D x y)).
elim=> [|k ge ih] x ix ax eq; have [_ [zero next]] := ps x y ix iy ax; first by rewrite zero.
have [z [iz [az [dz nz]]]] := next _; first by move: ge eq; clear; smt().
have := ih z iz az _; first by move: dz eq; clear; smt().
have := near x z ix iz ax az; have := near z x iz ix az ax.
by rewrite fromintD RField.mulrDr; move: (c * k%r) nz; clear; smt().
qed.

section.
declare module S <: Starts.Program.
declare module B <: Rounds.Program.
declare module F <: Finish_type.

local module Sampled = {
  proc main(d : state_type distr, k : state_type -> output_type distr) = { var s, v; s <$ d; v <$ k s; return v; }
}.
local module Twice = {
  proc early(d : state_type distr, k : state_type -> output_type distr) = {
    var s, v; s <@ Starts.Drawn.main(d); v <@ Rests.Drawn.main(k s); return v;
  }
  proc later(d : state_type distr, k : state_type -> output_type distr) = {
    var s, v; s <@ Rounds.Drawn.main(d); v <@ Rests.Drawn.main(k s); return v;
  }
}.
local module Unrolled = {
  proc main(g : state_type -> bool, s : state_type) = { var v; s <@ B.main(s); v <@ Rest(B, F).main(g, s); return v; }
}.

(* The chance after two draws is a mean over the first. *)
local lemma twice_chance &m d0 k0 e :
     Pr[Twice.early(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e)
  /\ Pr[Twice.later(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e).
proof.
suff <- : Pr[Sampled.main(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e).
+ by split; byequiv (: ={arg} ==> ={res}) => //; proc; inline *; auto.
have -> : Distr.E d0 (fun s => mu (k0 s) e) = mu (dlet d0 k0) e.
+ by rewrite dletE; apply eq_sum => s /=; apply RField.mulrC.
byphoare (: d = d0 /\ k = k0 ==> e res) => //; proc; rndsem* 0; rnd e; skip => &hr |>.
by congr; apply eq_dlet => // s /=; rewrite dmap_id.
qed.

(* If a round brings neighbours to a mean distance of R, then V rounds shrink any distance by the power R ^ V. *)
lemma path_coupling &m (g I : state_type -> bool) (A N : state_type -> state_type -> bool)
    (D : state_type -> state_type -> int) (V : state_type -> int) (R : state_type -> real) ok f :
  equiv [S.main ~ S.main : ={arg} ==> ={res}] => equiv [B.main ~ B.main : ={arg} ==> ={res}] =>
  equiv [F.main ~ F.main : ={arg} ==> ={res}] =>
  (forall x, I x => 0 <= V x /\ (g x <=> 0 < V x)) => (forall x y, A x y => V x = V y /\ R x = R y) =>
  has_paths I A N D =>
  (forall x, I x => g x => Pr[B.main(x) @ &m : !(I res /\ V res = V x - 1 /\ R res = R x)] = 0%r) =>
  (forall x y, I x => I y => g x => N x y =>
    are_close (fun e => Pr[B.main(x) @ &m : e res]) (fun e => Pr[B.main(y) @ &m : e res]) ok f (R x)) =>
  (forall x y, ok (x, y) => A x y /\ f (x, y) = (D x y)%r /\ 0 <= D x y) =>
  forall x1 x2 ok0 f0 b e,
    are_close (fun e => Pr[S.main(x1) @ &m : e res]) (fun e => Pr[S.main(x2) @ &m : e res]) ok0 f0 b =>
    (forall x y, ok0 (x, y) => I x /\ I y /\ A x y /\ f0 (x, y) = (D x y)%r * power (R x) (V x) /\ 0%r <= f0 (x, y)) =>
    `|Pr[Whole(S, B, F).main(g, x1) @ &m : e res] - Pr[Whole(S, B, F).main(g, x2) @ &m : e res]| <= b.
proof.
move=> s0 b0 f0 counts shared ps keeps step means x1 x2 ok0 h0 b e start ends.
have r0 : equiv [Rest(B, F).main ~ Rest(B, F).main : ={arg} ==> ={res}].
+ by proc; call f0; while (={loop_guard, loop_state}); [call b0 |].
have [ds [prs eqs]] := Starts.as_draw S &m s0.
have [db [prb eqb]] := Rounds.as_draw B &m b0.
have [dr [prr eqr]] := Rests.as_draw (Rest(B, F)) &m r0.
pose w := fun s => mu (dr (g, s)) e; have w1 : forall s, 0%r <= w s <= 1%r by move=> s; rewrite /w ge0_mu le1_mu.
have whole : forall x, Pr[Whole(S, B, F).main(g, x) @ &m : e res] = Distr.E (ds x) w.
+ move=> x; have /= [eq _] := twice_chance &m (ds x) (fun s => dr (g, s)) e; rewrite /w -eq.
  byequiv (: arg{1} = (g, x) /\ arg{2} = (ds x, fun s => dr (g, s)) ==> ={res}) => //.
  by proc; call eqr; call eqs; skip => |>.
have again : forall x, g x => w x = Distr.E (db x) w.
+ move=> x gx; have /= [_ eq] := twice_chance &m (db x) (fun s => dr (g, s)) e; rewrite /w -eq -prr.
  have -> : Pr[Rest(B, F).main(g, x) @ &m : e res] = Pr[Unrolled.main(g, x) @ &m : e res].
  + byequiv (: ={arg} /\ arg{1} = (g, x) ==> ={res}) => //; proc; inline Rest(B, F).main.
    rcondt{1} 1; first by move=> &n; skip => |>.
    by wp; call f0; while (={loop_guard, loop_state}); [call b0 | wp; call b0]; skip => |>.
  byequiv (: arg{1} = (g, x) /\ arg{2} = (db x, fun s => dr (g, s)) ==> ={res}) => //.
  by proc; call eqr; call eqb; skip => |>.
have kept : forall x z, I x => g x => z \in db x => I z /\ V z = V x - 1 /\ R z = R x.
+ move=> x z ix gx; have := keeps x ix gx; rewrite (prb x (fun z => !(I z /\ V z = V x - 1 /\ R z = R x))).
  by move=> /eq0_mu h /h.
move: w w1 whole again => w w1 whole again.
have lipschitz : forall n, 0 <= n => forall x y, I x => I y => A x y => V y = n => `|w x - w y| <= RField.exp (R y) n * (D x y)%r.
+ elim=> [|n ge ih] x y ix iy ax vy; apply (along_path I A N D w _ y ps iy _ x ix ax) => {x ix ax} x z ix iz ax az nz.
  + by rewrite RField.expr0; move: w1; clear; smt().
  have [vx rx] := shared x y ax; have [vz rz] := shared z y az.
  have [gx gz] : g x /\ g z by move: (counts x ix) (counts z iz) vx vz vy ge; clear; smt().
  have near := step x z ix iz gx nz; have r1 := close_sign _ _ _ _ _ near.
  rewrite (again x gx) (again z gz) RField.exprSr // -rx.
  apply (close_means _ _ _ _ _ _ _ w _ near (prb x) (prb z) (RealOrder.expr_ge0 _ _ r1) w1).
  move=> s t /means [at_ [-> d0]]; rewrite le_fromint d0 /= => /(kept x s ix gx) [is_ _] /(kept z t iz gz) [it [vt rt]].
  by rewrite rx -rz -rt; apply ih => //; move: vt vz vy; clear; smt().
rewrite !whole -(RField.mul1r b); apply (close_means _ _ _ _ _ _ _ w _ start (prs x1) (prs x2) _ w1) => // x y.
move=> /ends [ix [iy [ax [eq ->]]]] /= _ _; have [vx rx] := shared x y ax; have [ge _] := counts y iy.
by rewrite eq vx rx RField.mulrC /power; apply lipschitz.
qed.
end section.
end Of_types.

(* The cells in which two arrays differ, taken one at a time. *)
lemma cells_apart ['a] lo hi (d : (int, 'a) map -> (int, 'a) map -> int) a b :
  (forall a b, d a b = Sums.count lo hi (fun j => a.[j] <> b.[j])) =>
  0 <= d a b /\ (d a b = 0 => (forall j, j < lo \/ hi < j => a.[j] = b.[j]) => a = b)
  /\ (0 < d a b => exists u, lo <= u <= hi /\ a.[u] <> b.[u] /\ d a.[u <- b.[u]] b = d a b - 1 /\ d a a.[u <- b.[u]] = 1).
proof.
move=> h; pose s := range lo (hi + 1); have eq : forall a b, d a b = List.count (fun j => a.[j] <> b.[j]) s.
+ move=> x y; rewrite h /Sums.count /Sums.int_sum -/s; clear; elim: s => // j s ih.
  by rewrite StdBigop.Bigint.BIA.big_consT ih /= /b2i.
have ms : forall j, j \in s <=> lo <= j <= hi by move=> j; rewrite mem_range /#.
have uq : uniq s by apply range_uniq.
move: s eq ms uq => s eq ms uq {h}; rewrite {1}eq count_ge0 /=; split.
+ rewrite eq -count_eq0 hasPn => inside outside.
  suff : forall j, a.[j] = b.[j] by clear; smt().
  by move=> j; move: (inside j) (outside j) (ms j); clear; smt().
rewrite {1}eq -has_count hasP => -[u [us /= ne]]; exists u; rewrite -ms us ne /= !eq.
have pm := perm_to_rem _ _ us; have ot : forall j, j \in rem u s => j <> u by move=> j; rewrite rem_filter // mem_filter.
have /perm_eqP pc := pm; rewrite !pc /=.
rewrite (eq_in_count (fun j => a.[u <- b.[u]].[j] <> b.[j]) (fun j => a.[j] <> b.[j])); first by move=> j /ot; clear; smt().
rewrite (eq_in_count (fun j => a.[j] <> a.[u <- b.[u]].[j]) pred0); first by move=> j /ot; clear; smt().
by rewrite count_pred0; move: (List.count _ _) ne; clear; smt().
qed.
end Paths.
