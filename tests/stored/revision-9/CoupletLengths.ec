(* Path coupling where each step has a length of its own (Bordewich, Dyer and Karpinski, 2006). *)
require AllCore List Distr CoreMap RealSeries StdBigop StdOrder.
require import CoupletSums CoupletNumbers CoupletCloseness CoupletPaths.

theory Lengths.
import AllCore List Distr CoreMap RealSeries StdBigop StdOrder Numbers Closeness.

abstract theory Of_types.
clone include Paths.Of_types.

(* Valid states that are alike are joined by K steps, whose lengths add up to the distance D.
   N x z c says that there is a step of length c from x to z. *)
op has_lengths (I : state_type -> bool) (A : state_type -> state_type -> bool) (N : state_type -> state_type -> real -> bool)
    (K : state_type -> state_type -> int) (D : state_type -> state_type -> real) =
  forall x y, I x => I y => A x y => 0 <= K x y /\ (K x y = 0 => x = y /\ D x y = 0%r)
    /\ (0 < K x y => exists z c, I z /\ A z y /\ K z y = K x y - 1 /\ D x y = c + D z y /\ (N x z c \/ N z x c)).

(* A function that moves by at most r times the length of each step moves by at most r times the distance. *)
lemma along_lengths I A N K D (f : state_type -> real) r y : has_lengths I A N K D => I y =>
  (forall x z c, I x => I z => A x y => A z y => N x z c => `|f x - f z| <= r * c) =>
  forall x, I x => A x y => `|f x - f y| <= r * D x y.
proof.
move=> ps iy near; suff : forall k, 0 <= k => forall x, I x => A x y => K x y = k => `|f x - f y| <= r * D x y.
+ by move=> h x ix ax; have [ge _] := ps x y ix iy ax; apply (h (K x y)).
elim=> [|k ge ih] x ix ax eq; have [_ [zero next]] := ps x y ix iy ax; first by have [-> ->] := zero eq.
have [z c [iz [az [kz [-> nz]]]]] := next _; first by move: ge eq; clear; smt().
have := ih z iz az _; first by move: kz eq; clear; smt().
have := near x z c ix iz ax az; have := near z x c iz ix az ax.
by rewrite RField.mulrDr; move: (r * c) (r * D z y) nz; clear; smt().
qed.

section.
declare module S <: Starts.Program.
declare module B <: Rounds.Program.
declare module F <: Finish_type.

local module Chained = {
  proc drawn(d : state_type distr, k : state_type -> output_type distr) = { var s, v; s <$ d; v <$ k s; return v; }
  proc early(d : state_type distr, k : state_type -> output_type distr) = {
    var s, v; s <@ Starts.Drawn.main(d); v <@ Rests.Drawn.main(k s); return v;
  }
  proc later(d : state_type distr, k : state_type -> output_type distr) = {
    var s, v; s <@ Rounds.Drawn.main(d); v <@ Rests.Drawn.main(k s); return v;
  }
  proc unrolled(g : state_type -> bool, s : state_type) = { var v; s <@ B.main(s); v <@ Rest(B, F).main(g, s); return v; }
}.

(* The chance after two draws is a mean over the first. *)
local lemma chained_chance &m d0 k0 e :
     Pr[Chained.early(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e)
  /\ Pr[Chained.later(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e).
proof.
suff <- : Pr[Chained.drawn(d0, k0) @ &m : e res] = Distr.E d0 (fun s => mu (k0 s) e).
+ by split; byequiv (: ={arg} ==> ={res}) => //; proc; inline *; auto.
have -> : Distr.E d0 (fun s => mu (k0 s) e) = mu (dlet d0 k0) e.
+ by rewrite dletE; apply eq_sum => s /=; apply RField.mulrC.
byphoare (: d = d0 /\ k = k0 ==> e res) => //; proc; rndsem* 0; rnd e; skip => &hr |>.
by congr; apply eq_dlet => // s /=; rewrite dmap_id.
qed.

(* The start and a round are draws. The chance w of an event, from the head of the loop, is a mean over each. *)
local lemma as_means &m (g : state_type -> bool) e :
  equiv [S.main ~ S.main : ={arg} ==> ={res}] => equiv [B.main ~ B.main : ={arg} ==> ={res}] =>
  equiv [F.main ~ F.main : ={arg} ==> ={res}] =>
  exists ds db (w : state_type -> real), (forall x p, Pr[S.main(x) @ &m : p res] = mu (ds x) p)
    /\ (forall x p, Pr[B.main(x) @ &m : p res] = mu (db x) p) /\ (forall s, 0%r <= w s <= 1%r)
    /\ (forall x, Pr[Whole(S, B, F).main(g, x) @ &m : e res] = Distr.E (ds x) w)
    /\ (forall x, g x => w x = Distr.E (db x) w).
proof.
move=> s0 b0 f0; have r0 : equiv [Rest(B, F).main ~ Rest(B, F).main : ={arg} ==> ={res}].
+ by proc; call f0; while (={loop_guard, loop_state}); [call b0 |].
have [ds [prs eqs]] := Starts.as_draw S &m s0.
have [db [prb eqb]] := Rounds.as_draw B &m b0.
have [dr [prr eqr]] := Rests.as_draw (Rest(B, F)) &m r0.
exists ds db (fun s => mu (dr (g, s)) e); split; first exact prs.
split; first exact prb.
split; first by move=> s /=; rewrite ge0_mu le1_mu.
split=> [x|x gx /=].
+ have /= [<- _] := chained_chance &m (ds x) (fun s => dr (g, s)) e.
  byequiv (: arg{1} = (g, x) /\ arg{2} = (ds x, fun s => dr (g, s)) ==> ={res}) => //.
  by proc; call eqr; call eqs; skip => |>.
have /= [_ <-] := chained_chance &m (db x) (fun s => dr (g, s)) e; rewrite -prr.
have -> : Pr[Rest(B, F).main(g, x) @ &m : e res] = Pr[Chained.unrolled(g, x) @ &m : e res].
+ byequiv (: ={arg} /\ arg{1} = (g, x) ==> ={res}) => //; proc; inline Rest(B, F).main.
  rcondt{1} 1; first by move=> &n; skip => |>.
  by wp; call f0; while (={loop_guard, loop_state}); [call b0 | wp; call b0]; skip => |>.
byequiv (: arg{1} = (g, x) /\ arg{2} = (db x, fun s => dr (g, s)) ==> ={res}) => //.
by proc; call eqr; call eqb; skip => |>.
qed.

(* If a round shrinks the length of each step by R in the mean, then V rounds shrink any distance by the power R ^ V. *)
lemma weighted_coupling &m (g I : state_type -> bool) A N K (D : state_type -> state_type -> real)
    (V : state_type -> int) (R : state_type -> real) ok f :
  equiv [S.main ~ S.main : ={arg} ==> ={res}] => equiv [B.main ~ B.main : ={arg} ==> ={res}] =>
  equiv [F.main ~ F.main : ={arg} ==> ={res}] =>
  (forall x, I x => 0 <= V x /\ (g x <=> 0 < V x)) => (forall x y, A x y => V x = V y /\ R x = R y) =>
  has_lengths I A N K D => (forall x y c, I x => I y => N x y c => 1%r <= c) =>
  (forall x, I x => g x => Pr[B.main(x) @ &m : !(I res /\ V res = V x - 1 /\ R res = R x)] = 0%r) =>
  (forall x y c, I x => I y => g x => N x y c =>
    are_close (fun e => Pr[B.main(x) @ &m : e res]) (fun e => Pr[B.main(y) @ &m : e res]) ok f (R x * c)) =>
  (forall x y, ok (x, y) => A x y /\ f (x, y) = D x y /\ 0%r <= D x y) =>
  forall x1 x2 ok0 f0 b e,
    are_close (fun e => Pr[S.main(x1) @ &m : e res]) (fun e => Pr[S.main(x2) @ &m : e res]) ok0 f0 b =>
    (forall x y, ok0 (x, y) => I x /\ I y /\ A x y /\ f0 (x, y) = D x y * power (R x) (V x) /\ 0%r <= f0 (x, y)) =>
    `|Pr[Whole(S, B, F).main(g, x1) @ &m : e res] - Pr[Whole(S, B, F).main(g, x2) @ &m : e res]| <= b.
proof.
move=> s0 b0 f0 counts shared ps long keeps step means x1 x2 ok0 h0 b e start ends.
have [ds db w [prs [prb [w1 [whole again]]]]] := as_means &m g e s0 b0 f0.
have kept : forall x z, I x => g x => z \in db x => I z /\ V z = V x - 1 /\ R z = R x.
+ move=> x z ix gx; have := keeps x ix gx; rewrite (prb x (fun z => !(I z /\ V z = V x - 1 /\ R z = R x))).
  by move=> /eq0_mu h /h.
have lipschitz : forall n, 0 <= n => forall x y, I x => I y => A x y => V y = n => `|w x - w y| <= RField.exp (R y) n * D x y.
+ elim=> [|n ge ih] x y ix iy ax vy; apply (along_lengths I A N K D w _ y ps iy _ x ix ax) => {x ix ax} x z c ix iz ax az nz;
    have c1 := long x z c ix iz nz.
  + by rewrite RField.expr0; move: (w1 x) (w1 z) c1; clear; smt().
  have [vx rx] := shared x y ax; have [vz rz] := shared z y az.
  have [gx gz] : g x /\ g z by move: (counts x ix) (counts z iz) vx vz vy ge; clear; smt().
  have near := step x z c ix iz gx nz; have r1 : 0%r <= R x.
  + by have := close_sign _ _ _ _ _ near; rewrite RealOrder.pmulr_lge0 //; move: c1; clear; smt().
  rewrite (again x gx) (again z gz) RField.exprSr // -rx -RField.mulrA.
  apply (close_means _ _ _ _ _ _ _ w _ near (prb x) (prb z) (RealOrder.expr_ge0 _ _ r1) w1).
  move=> s t /means [at_ [-> d0]]; rewrite d0 /= => /(kept x s ix gx) [is_ _] /(kept z t iz gz) [it [vt rt]].
  by rewrite rx -rz -rt; apply ih => //; move: vt vz vy; clear; smt().
rewrite !whole -(RField.mul1r b); apply (close_means _ _ _ _ _ _ _ w _ start (prs x1) (prs x2) _ w1) => // x y.
move=> /ends [ix [iy [ax [eq ->]]]] /= _ _; have [vx rx] := shared x y ax; have [ge _] := counts y iy.
by rewrite eq vx rx RField.mulrC /power; apply lipschitz.
qed.
end section.
end Of_types.

(* The distance between two integers, less its first step. *)
lemma line_apart (w : int -> real) (d : int -> int -> real) x y :
  (forall a b, d a b = Sums.real_sum (min a b) (max a b - 1) w) =>
  d y y = 0%r /\ (x < y => d x y = w x + d (x + 1) y) /\ (y < x => d x y = w (x - 1) + d (x - 1) y).
proof.
move=> h; have up : forall a b, a <= b => d a b = Bigreal.BRA.bigi predT w a b /\ d b a = Bigreal.BRA.bigi predT w a b.
+ by move=> a b le; rewrite !h /Sums.real_sum; split; congr; congr; move: le; clear; smt().
split; first by have [-> _] := up y y _; last rewrite Bigreal.BRA.big_geq.
split=> lt.
+ have [-> _] := up x y _; 2: have [-> _] := up (x + 1) y _; 1,2: by move: lt; clear; smt().
  exact Bigreal.BRA.big_ltn.
have [_ ->] := up y x _; 2: have [_ ->] := up y (x - 1) _; 1,2: by move: lt; clear; smt().
by rewrite RField.addrC -Bigreal.BRA.big_int_recr //; move: lt; clear; smt().
qed.

(* The distance between two arrays, less one cell in which they differ. *)
lemma cell_apart ['a] lo hi (w : int -> real) (d : (int, 'a) map -> (int, 'a) map -> real) a b :
  (forall a b, d a b = Sums.real_sum lo hi (fun j => if a.[j] <> b.[j] then w j else 0%r)) =>
  d b b = 0%r /\ forall u, lo <= u <= hi => a.[u] <> b.[u] => d a b = w u + d a.[u <- b.[u]] b /\ d a a.[u <- b.[u]] = w u.
proof.
move=> h; split; first by rewrite h /Sums.real_sum Bigreal.BRA.big1.
move=> u inside ne; have us : u \in range lo (hi + 1) by rewrite mem_range; move: inside; clear; smt().
rewrite !h /Sums.real_sum !(Bigreal.BRA.bigD1 _ _ u us (range_uniq _ _)) /=.
rewrite (Bigreal.BRA.eq_bigr _ (fun j => if a.[u <- b.[u]].[j] <> b.[j] then w j else 0%r) (fun j => if a.[j] <> b.[j] then w j else 0%r)).
+ by clear; smt().
rewrite (Bigreal.BRA.big1 _ (fun j => if a.[j] <> a.[u <- b.[u]].[j] then w j else 0%r)); first by clear; smt().
by move: (Bigreal.BRA.big _ _ _) ne; clear; smt().
qed.
end Lengths.
