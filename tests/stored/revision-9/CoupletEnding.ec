(* Loops with no bounded variant. `ehoare` counts only the runs that end, so each rule cuts the loop off at a level,
   shows by a potential that the cut is rare, and lets the level grow. *)
require AllCore List Distr RealSeries StdOrder Xreal.
require import CoupletPotentials CoupletCloseness CoupletLaws CoupletRuns CoupletLuck CoupletRepetition CoupletAverages.

theory Ending.
import AllCore List Distr RealSeries StdOrder Xreal Potentials Closeness Luck Averages.

(* A bound need only hold where its condition does. *)
lemma as_known (x : xreal) (ok : bool) (v : real) : (ok => x <= v%xr) => x <= provided ok v.
proof. by rewrite providedE; case: ok; rewrite ?xlexoo. qed.

abstract theory Of_types.
type state_type, context_type.
clone Repetition.Of_types as Loop with type state_type <- state_type, type context_type <- context_type.
clone Laws.Of_types as Its_laws with type input_type <- state_type, type output_type <- state_type.
clone Runs.Of_types as Its_runs with type input_type <- state_type, type output_type <- state_type.
type kernel = state_type -> state_type distr.

(* Some code, a loop, and some more code; *)
module Staged (A : Loop.Round_type, B : Loop.Round_type, C : Loop.Round_type) = {
  proc main(loop_guard : state_type -> bool, loop_state : state_type) : state_type = {
    loop_state <@ A.main(loop_state);
    while (loop_guard loop_state) { loop_state <@ B.main(loop_state); }
    loop_state <@ C.main(loop_state);
    return loop_state;
  }
}.

(* and the same, with one draw for each of the three. *)
module One = { proc main(d : state_type distr) : state_type = { var v; v <$ d; return v; } }.
module Drawn = {
  proc main(first_law : state_type distr, test : state_type -> bool, round_law last_law : kernel) : state_type = {
    var now;
    now <@ One.main(first_law);
    while (test now) { now <@ One.main(round_law now); }
    now <@ One.main(last_law now);
    return now;
  }
}.

(* d is proper, and keeps to ok. *)
op leads (d : state_type distr) (ok : state_type -> bool) : bool = is_lossless d /\ forall s, s \in d => ok s.

section.
declare op d0 : state_type distr.
declare op running : state_type -> bool.
declare op round, rest : kernel.
declare op go : int -> state_type -> bool.

local module Cut = {
  proc cut() : state_type * state_type = {
    var s, t, k;
    s <$ d0; k <- 0;
    while (running s /\ go k s) { s <$ round s; k <- k + 1; }
    t <$ if running s then dunit s else rest s;
    return (s, t);
  }
  proc both() : state_type = {
    var s, t;
    (s, t) <@ cut();
    if (running s) { while (running s) { s <$ round s; } t <$ rest s; }
    return t;
  }
  proc counted() : state_type = {
    var s, t, k;
    s <$ d0; k <- 0;
    while (running s) { s <$ round s; k <- k + 1; }
    t <$ rest s;
    return t;
  }
}.

(* The runs that end before the cut are runs of the whole. *)
local lemma cut_below &m (event : state_type -> bool) :
  Pr[Cut.cut() @ &m : !running res.`1 /\ event res.`2] <= Pr[Drawn.main(d0, running, round, rest) @ &m : event res].
proof.
have -> : Pr[Drawn.main(d0, running, round, rest) @ &m : event res] = Pr[Cut.counted() @ &m : event res].
+ byequiv (: arg{1} = (d0, running, round, rest) ==> ={res}) => //; proc; inline *; wp; rnd; wp.
  by while (now{1} = s{2} /\ test{1} = running /\ round_law{1} = round); auto.
have -> : Pr[Cut.counted() @ &m : event res] = Pr[Cut.both() @ &m : event res].
+ byequiv (: true ==> ={res}) => //; proc; inline *; splitwhile{1} 3 : (go k s).
  seq 3 3 : (s{1} = s0{2}); first by while (s{1} = s0{2} /\ ={k}); auto.
  case: (running s{1}).
  + rcondt{2} 3; first by auto.
    by rnd; while (={s}); auto => />; smt(dunit_ll).
  by rcondf{1} 1; [|rcondf{2} 3]; auto => /#.
pose least := Pr[Cut.cut() @ &m : !running res.`1 /\ event res.`2].
have sign : 0%r <= least by rewrite /least Pr[mu_ge0].
have same : forall &n, Pr[Cut.cut() @ &n : !running res.`1 /\ event res.`2] = least.
+ by move=> &n; rewrite /least; byequiv (: true ==> ={res}) => //; sim.
byphoare (: true ==> event res) => //; proc.
seq 1 : (!running s /\ event t) least 1%r _ 0%r => //.
+ by call (: true ==> !running res.`1 /\ event res.`2) => //; bypr; move: same sign; clear; smt().
by rcondf 1; auto.
qed.

(* Up to the cut, e is a bounded variant, and w a potential for failing. `byehoare` reads a negative bound as 0, so
   its sign is shown. *)
lemma cut_bound &m (ok event : state_type -> bool) (w : int -> state_type -> real) (e : int -> state_type -> int) (top : int) (p b : real) :
  leads d0 ok => at_most d0 (w 0) b => 0%r < p => (forall k s, 0 <= k => ok s => 0%r <= w k s) =>
  (forall k s, 0 <= k => ok s => running s => go k s => leads (round s) ok /\ 1 <= e k s <= top /\ at_most (round s) (w (k + 1)) (w k s)
    /\ p <= mu (round s) (fun t => running t /\ go (k + 1) t => e (k + 1) t < e k s)) =>
  (forall k s, 0 <= k => ok s => running s => !go k s => 1%r <= w k s) =>
  (forall k s, 0 <= k => ok s => !running s => is_lossless (rest s) /\ mu (rest s) (predC event) <= w k s) =>
  1%r - b <= Pr[Drawn.main(d0, running, round, rest) @ &m : event res].
proof.
move=> [whole start] first_mean p0 sign each given_up left_loop.
have b0 : 0%r <= b by apply (at_least _ _ _ _ whole first_mean) => s /start; exact sign.
have ends : Pr[Cut.cut() @ &m : true] = 1%r.
+ byphoare => //; proc; seq 2 : true 1%r 1%r 0%r _ (0 <= k /\ ok s) => //; 1,2: by auto => /#.
  seq 1 : (0 <= k /\ ok s) 1%r 1%r 0%r _ => //; 3: (by hoare; while (0 <= k /\ ok s); auto => /#); last first.
  + rnd predT; skip => &hr [[ge h] _]; rewrite /predT /=.
    by case: (running s{hr}) => [_|off]; [rewrite dunit_ll | have [-> _] := left_loop _ _ ge h off].
  conseq (: 0 <= k /\ ok s ==> _) => //.
  while (0 <= k /\ ok s) (if running s /\ go k s then e k s else 0) (max 0 top) p; 1..3: smt().
  + move=> again; seq 2 : true 1%r 1%r 0%r _ (0 <= k /\ ok s); [ | | by conseq again | by hoare | by []].
    + by auto => /#.
    by wp; rnd predT; skip => /#.
  + by wp; rnd predT; skip => /#.
  split=> [|z]; first by [].
  wp; rnd; skip => &hr pre; split=> [|_]; last by [].
  have [_ [range [_ lucky]]] := each k{hr} s{hr} _ _ _ _; 1..4: by move: pre => |>.
  by apply (RealOrder.ler_trans _ _ _ lucky); apply mu_sub => v /#.
have step : forall d k r, 0 <= k => (forall s, s \in d => ok s) => at_most d (w k) r =>
    Ep d (fun s => provided (0 <= k /\ ok s) (w k s)) <= r%xr.
+ move=> d k r ge next mean; rewrite (eq_Ep _ _ (fun s => (w k s)%xr)); first by move=> s /next h /=; rewrite providedE ge h.
  by apply to_extended => // s /next; exact sign.
have rare : Pr[Cut.cut() @ &m : !(!running res.`1 /\ event res.`2)] <= b.
+ byehoare (: b%xr ==> (!(!running res.`1 /\ event res.`2))%xr) => //; proc; wp; while (provided (0 <= k /\ ok s) (w k s)).
  + move=> &hr; rewrite provided_guard; apply as_known => -[out [ge h]].
    rewrite (Ep_mu _ (fun t => !(!running s{hr} /\ event t))); case: (running s{hr}) => on; first by rewrite dunitE /= /#.
    by have [_] := left_loop _ _ ge h on; rewrite /predC /= /#.
  + wp; skip => &hr; rewrite provided_guard; apply as_known => -[[on going] [ge h]].
    by have [[_ next] [_ [mean _]]] := each _ _ ge h on going; apply (step _ (k{hr} + 1)) => // /#.
  by wp; skip => &hr; exact (step d0 0 b).
by have := cut_below &m event; move: rare; rewrite Pr[mu_not] ends /#.
qed.
end section.

section.
declare module B <: Loop.Round_type.

(* Code that keeps no state of its own is one draw. *)
lemma has_kernel &m : equiv [B.main ~ B.main : ={arg} ==> ={res}] =>
  exists (k : kernel), forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e.
proof.
move=> alone; exists (fun s => choiceb (fun d => forall e, Pr[B.main(s) @ &m : e res] = mu d e) witness) => &n s e /=.
have /= <- := choicebP (fun d => forall e, Pr[B.main(s) @ &m : e res] = mu d e) witness (Its_runs.has_law B &m s).
by byequiv alone.
qed.

(* So a call of it is that draw, *)
lemma as_draw (k : kernel) : (forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e) =>
  equiv [B.main ~ One.main : arg{2} = k arg{1} ==> ={res}].
proof.
move=> law; bypr res{1} res{2} => // &1 &2 v ->; rewrite (law &1 _ (pred1 v)).
by apply/eq_sym; byphoare (: d = k arg{1} ==> res = v) => //; proc; rnd (pred1 v); skip.
qed.

(* which a potential bounds, *)
lemma kernel_mean &m (k : kernel) (i ok : state_type -> bool) u f s : (forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e) =>
  (forall b, ehoare [B.main : provided (i arg /\ u arg <= b) b ==> provided (ok res) (f res)]) =>
  (forall v, ok v => 0%r <= f v) => i s => 0%r <= u s => (forall v, v \in k s => ok v) /\ at_most (k s) f (u s).
proof.
move=> law mean sign h ge; have same : forall d, (forall e, Pr[B.main(s) @ &m : e res] = mu d e) => d = k s.
+ by move=> d all; apply eq_distr => v; rewrite -all (law &m s (pred1 v)).
have [d [/same -> bounded]] := Its_laws.mean_bound B &m s (fun x => i x /\ u x <= u s) ok f (u s) (mean (u s)) _ ge sign => //.
have [c [/same ->]] := Its_laws.scaled_means B &m s (fun x => i x /\ u x <= u s) ok f (u s) (mean (u s)) _ ge => //.
rewrite /scales => -[_ /(_ (fun v => if !ok v then 1%r else 0%r) 0%r _ _ _)] //=; 1,2: smt().
rewrite expC_cond /= => never; split=> // v inside; have := eq0_mu (k s) (fun v => !ok v) _ v inside => //.
by have := ge0_mu (k s) (fun v => !ok v); smt().
qed.

(* which is likely to be good where the code is, *)
lemma kernel_luck &m (k : kernel) (i good : state_type -> bool) p n s : (forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e) =>
  ehoare [B.main : unlucky p n (i arg) ==> unlucky p 0 (good res)] => i s => is_lossless (k s) => slim_chance p n <= mu (k s) good.
proof.
move=> law lucky h whole; have := Loop.failing_chance B s &m i good p n lucky h.
by rewrite (law &m s (predC good)) mu_not whole /#.
qed.

(* and which is proper where the code is related to a pause. *)
lemma kernel_leads (N <: Loop.Pause_type) &m (k : kernel) (P Q : state_type -> context_type -> bool) s y :
  (forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e) => (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [B.main ~ N.main : P arg{1} arg{2} ==> Q res{1} res{2}] => P s y => leads (k s) (fun t => Q t y).
proof.
move=> law idle kept h; have : Pr[B.main(s) @ &m : Q res y] = 1%r by byphoare (Loop.surely_kept B N P Q y idle kept).
rewrite (law &m s (fun t => Q t y)) => sure; have whole : is_lossless (k s) by have := mu_le_weight (k s) (fun t => Q t y); smt(le1_mu).
by split=> // t inside; have := eq0_mu (k s) (predC (fun t => Q t y)) _ t inside => //; rewrite mu_not whole sure.
qed.

(* A loop ends if the chance that it fails to is at most c / n, for each n. *)
local lemma surely_ends (i g : state_type -> bool) : equiv [B.main ~ B.main : ={arg} ==> ={res}] =>
  (forall &m (k : kernel) s, (forall &n s e, Pr[B.main(s) @ &n : e res] = mu (k s) e) => i s => exists c, forall n a, 1 <= n => 0%r < a => a * n%r = 1%r =>
    1%r - a * c <= Pr[Drawn.main(dunit s, g, k, dunit) @ &m : i res /\ !g res]) =>
  phoare [Loop.Repeated(B).main : loop_guard = g /\ i loop_state ==> i res /\ !g res] = 1%r.
proof.
move=> alone near; suff each : forall &m s, i s => Pr[Loop.Repeated(B).main(g, s) @ &m : i res /\ !g res] = 1%r by bypr; smt().
move=> &m s h; have [k law] := has_kernel &m alone; have [c low] := near &m k s law h.
have -> : Pr[Loop.Repeated(B).main(g, s) @ &m : i res /\ !g res] = Pr[Drawn.main(dunit s, g, k, dunit) @ &m : i res /\ !g res].
+ byequiv (: loop_guard{1} = test{2} /\ arg{2} = (dunit loop_state{1}, g, k, dunit) ==> ={res}) => //; proc.
  inline{2} 3; inline{2} 1; auto; while (loop_guard{1} = test{2} /\ loop_state{1} = now{2} /\ round_law{2} = k); first by call (as_draw k law); auto.
  by auto => />; smt(dunit_ll supp_dunit).
have : Pr[Drawn.main(dunit s, g, k, dunit) @ &m : i res /\ !g res] <= 1%r by rewrite Pr[mu_le1].
move: low; move: Pr[Drawn.main(dunit s, g, k, dunit) @ &m : i res /\ !g res] => q low le.
suff : 1%r - q <= 0%r by smt().
apply (vanishing _ c) => n ge; rewrite -RealOrder.ler_pdivl_mulr 1:/#.
by have := low n (inv n%r) ge _ _; smt().
qed.

(* A loop ends if r, which is never negative, loses 1 on average in each round. *)
lemma by_rounds (N <: Loop.Pause_type) (I : state_type -> context_type -> bool) (g : state_type -> bool) (r : state_type -> context_type -> real) y :
  equiv [B.main ~ B.main : ={arg} ==> ={res}] => (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [B.main ~ N.main : I arg{1} arg{2} /\ g arg{1} ==> I res{1} res{2}] => (forall s y, I s y => 0%r <= r s y) =>
  (forall y b, ehoare [B.main : provided ((I arg y /\ g arg) /\ r arg y <= b) b ==> provided (I res y) (r res y + 1%r)]) =>
  phoare [Loop.Repeated(B).main : loop_guard = g /\ I loop_state y ==> I res y /\ !g res] = 1%r.
proof.
move=> alone idle kept sign falls; apply (surely_ends (fun s => I s y) g alone) => &m k s0 law /= start.
exists (r s0 y) => n a ge pos unit; have a0 : 0%r <= a by smt().
apply (cut_bound (dunit s0) g k dunit (fun j _ => j < n) &m (fun s => I s y) (fun s => I s y /\ !g s) (fun (j : int) s => a * (j%r + r s y)) (fun j _ => n - j) n 1%r) => //=.
+ by split; [exact dunit_ll | move=> s /supp_dunit ->].
+ by rewrite /at_most exp_dunit hasE_finite 1:finite_dunit.
+ by move=> j s j0 /sign r0; apply RealOrder.mulr_ge0 => /#.
+ move=> j s j0 h on going; have [whole next] := kernel_leads N &m k (fun s y => I s y /\ g s) I s y law idle kept _ => //.
  have [_ mean] := kernel_mean &m k (fun s => I s y /\ g s) (fun s => I s y) (fun s => r s y) (fun s => r s y + 1%r) s law (falls y) _ _ _; 1..3: smt().
  split=> //; split; first smt().
  split; last by rewrite (mu_eq _ _ predT) 1:/# whole.
  apply (weaken _ _ _ _ _ (line a (a * j%r) _ _ _ whole a0 mean)) => [t /next /sign r0 /=|]; last smt().
  by split; [apply RealOrder.mulr_ge0 => /# | smt()].
+ by move=> j s j0 /sign r0 _ late; rewrite -unit RealOrder.ler_wpmul2l // /#.
move=> j s j0 h off; split; first exact dunit_ll.
by rewrite dunitE /predC /= h off /=; apply RealOrder.mulr_ge0 => /#.
qed.

(* A loop ends if the mean of its variant does not grow, and below each level the variant is likely to fall. *)
lemma by_levels (N <: Loop.Pause_type) (I : state_type -> context_type -> bool) (g : state_type -> bool) (V : state_type -> context_type -> int) (p : int -> real) n y :
  equiv [B.main ~ B.main : ={arg} ==> ={res}] => (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [B.main ~ N.main : I arg{1} arg{2} /\ g arg{1} ==> I res{1} res{2}] => (forall s y, I s y /\ g s => 0 < V s y) =>
  (forall y b, ehoare [B.main : provided ((I arg y /\ g arg) /\ (V arg y)%r <= b) b ==> provided (I res y) (if g res then (V res y)%r else 0%r)]) =>
  (forall y top z, ehoare [B.main : unlucky (p top) n (I arg y /\ g arg /\ V arg y <= top /\ V arg y = z) ==> unlucky (p top) 0 (g res => V res y < z)]) =>
  phoare [Loop.Repeated(B).main : loop_guard = g /\ I loop_state y ==> I res y /\ !g res] = 1%r.
proof.
move=> alone idle kept sign fair lucky; apply (surely_ends (fun s => I s y) g alone) => &m k s0 law /= start.
pose level s := if g s then (V s y)%r else 0%r; exists (level s0) => top a ge pos unit; have a0 : 0%r <= a by smt().
have ge0 : forall s, I s y => 0%r <= a * level s by move=> s h; apply RealOrder.mulr_ge0 => /#.
have [slim _] := slim_range (p top) n.
apply (cut_bound (dunit s0) g k dunit (fun _ s => V s y <= top) &m (fun s => I s y) (fun s => I s y /\ !g s) (fun _ s => a * level s) (fun _ s => V s y) top (slim_chance (p top) n)) => //=.
+ by split; [exact dunit_ll | move=> s /supp_dunit ->].
+ by rewrite /at_most exp_dunit hasE_finite 1:finite_dunit.
+ by move=> j s _; exact ge0.
+ move=> j s _ h on going; have [whole next] := kernel_leads N &m k (fun s y => I s y /\ g s) I s y law idle kept _ => //.
  have [_ mean] := kernel_mean &m k (fun s => I s y /\ g s) (fun s => I s y) (fun s => (V s y)%r) level s law (fair y) _ _ _; 1..3: smt().
  split=> //; split; first smt().
  split; first by have /= := line a 0%r _ _ _ whole a0 mean; rewrite {3}/level on.
  have := kernel_luck &m k (fun t => I t y /\ g t /\ V t y <= top /\ V t y = V s y) (fun t => g t => V t y < V s y) (p top) n s law (lucky y top (V s y)) _ whole => //.
  by move/RealOrder.ler_trans; apply; apply mu_sub => t /#.
+ by move=> j s _ h on high; rewrite -unit RealOrder.ler_wpmul2l // /#.
move=> j s _ h off; split; first exact dunit_ll.
by rewrite dunitE /predC /= h off /=; exact ge0.
qed.
end section.

(* Some runs may never end. The potential w bounds the chance of failing, and where it is below 1 the variant is
   likely to fall, and is at most b / (1 - w). *)
lemma by_fading (A <: Loop.Round_type) (B <: Loop.Round_type) (C <: Loop.Round_type) (N <: Loop.Pause_type) &m s0
    (P I g event : state_type -> bool) (u w f : state_type -> real) (V : state_type -> int) (b p : real) n :
  equiv [A.main ~ A.main : ={arg} ==> ={res}] => equiv [B.main ~ B.main : ={arg} ==> ={res}] => equiv [C.main ~ C.main : ={arg} ==> ={res}] =>
  (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [A.main ~ N.main : P arg{1} ==> true] => equiv [B.main ~ N.main : I arg{1} /\ g arg{1} ==> true] =>
  equiv [C.main ~ N.main : I arg{1} /\ !g arg{1} ==> true] =>
  (forall c, ehoare [A.main : provided (P arg /\ u arg <= c) c ==> provided (I res) (w res)]) =>
  (forall c, ehoare [B.main : provided ((I arg /\ g arg) /\ w arg <= c) c ==> provided (I res) (w res)]) =>
  (forall c, ehoare [C.main : provided ((I arg /\ !g arg) /\ w arg <= c) c ==> provided true (f res)]) =>
  (forall z, ehoare [B.main : unlucky p n (I arg /\ (g arg /\ w arg < 1%r) /\ V arg = z) ==> unlucky p 0 (g res /\ w res < 1%r => V res < z)]) =>
  (forall s, I s => 0%r <= w s) => (forall s, I s /\ g s /\ w s < 1%r => 0 < V s /\ (V s)%r * (1%r - w s) <= b) =>
  (forall s, f s = if event s then 0%r else 1%r) => P s0 => 0%r <= u s0 =>
  1%r - u s0 <= Pr[Staged(A, B, C).main(g, s0) @ &m : event res].
proof.
move=> alone0 alone1 alone2 idle ends0 ends1 ends2 mean0 mean1 mean2 lucky sign small /fun_ext final start first_sign.
have [k0 law0] := has_kernel A &m alone0; have [k1 law1] := has_kernel B &m alone1; have [k2 law2] := has_kernel C &m alone2.
have -> : Pr[Staged(A, B, C).main(g, s0) @ &m : event res] = Pr[Drawn.main(k0 s0, g, k1, k2) @ &m : event res].
+ byequiv (: loop_guard{1} = test{2} /\ arg{2} = (k0 loop_state{1}, g, k1, k2) ==> ={res}) => //; proc; call (as_draw C k2 law2).
  while (loop_guard{1} = test{2} /\ loop_state{1} = now{2} /\ round_law{2} = k1); first by call (as_draw B k1 law1); auto.
  by call (as_draw A k0 law0); auto.
suff : 1%r - u s0 - Pr[Drawn.main(k0 s0, g, k1, k2) @ &m : event res] <= 0%r by smt().
apply (vanishing _ 1%r) => j ge; rewrite -RealOrder.ler_pdivl_mulr 1:/# /=; have : 0%r < inv j%r by smt().
move: (inv j%r) => a pos; pose top := floor (b / a) + 1; have : b / a < top%r by have := floor_gt (b / a); smt().
rewrite RealOrder.ltr_pdivr_mulr //; move: (top) => most high; have [slim _] := slim_range p n.
have [whole0 _] := kernel_leads A N &m k0 (fun s _ => P s) (fun _ _ => true) s0 witness law0 idle ends0 start.
have [next0 first_mean] := kernel_mean A &m k0 P I u w s0 law0 mean0 sign start first_sign.
suff : 1%r - (1%r * u s0 + a) <= Pr[Drawn.main(k0 s0, g, k1, k2) @ &m : event res] by smt().
apply (cut_bound (k0 s0) g k1 k2 (fun _ s => a <= 1%r - w s) &m I event (fun _ s => 1%r * w s + a) (fun _ => V) most (slim_chance p n)) => //; beta.
+ exact (line 1%r a _ _ _ whole0 RealOrder.ler01 first_mean).
+ smt().
+ move=> i s _ h on going.
  have [whole _] := kernel_leads B N &m k1 (fun s _ => I s /\ g s) (fun _ _ => true) s witness law1 idle ends1 _ => //.
  have [next mean] := kernel_mean B &m k1 (fun s => I s /\ g s) I w w s law1 mean1 sign _ (sign s h) => //.
  have [low fades] := small s _; first smt().
  split=> //; split; first by move: low fades going high pos; move: (V s) (1%r - w s) => x z; clear; smt().
  split; first exact (line 1%r a _ _ _ whole RealOrder.ler01 mean).
  have := kernel_luck B &m k1 (fun t => I t /\ (g t /\ w t < 1%r) /\ V t = V s) (fun t => g t /\ w t < 1%r => V t < V s) p n s law1 (lucky (V s)) _ whole; first smt().
  by move/RealOrder.ler_trans; apply; apply mu_sub => t /#.
+ smt().
move=> i s _ h off; have [whole _] := kernel_leads C N &m k2 (fun s _ => I s /\ !g s) (fun _ _ => true) s witness law2 idle ends2 _ => //.
have [_ [_]] := kernel_mean C &m k2 (fun s => I s /\ !g s) (fun _ => true) w f s law2 mean2 _ _ (sign s h) => //; first smt().
rewrite whole (eq_exp _ f (fun t => if predC event t then 1%r else 0%r)) 1:/# expC_cond; smt().
qed.
end Of_types.
end Ending.
