(* A loop as the repetition of a round on a state. The other program's state is its context. *)
require AllCore List Distr StdOrder Xreal.
require import CoupletLuck.

theory Repetition.
import AllCore List Distr StdOrder Xreal Luck.

abstract theory Of_types.
type state_type, context_type.
module type Round_type = { proc main(s : state_type) : state_type }.
module type Pause_type = { proc main(y : context_type) : context_type }.
module Repeated (B : Round_type) = {
  proc main(loop_guard : state_type -> bool, loop_state : state_type) : state_type = {
    while (loop_guard loop_state) { loop_state <@ B.main(loop_state); }
    return loop_state;
  }
}.

section.
declare module B <: Round_type.
declare op s0 : state_type.
local module Started = { proc main() : state_type = { var v; v <@ B.main(s0); return v; } }.

(* The chance that a round fails. `byehoare` reads a negative bound as 0, so its sign is shown. *)
lemma failing_chance &m (i good : state_type -> bool) p k :
  ehoare [B.main : unlucky p k (i arg) ==> unlucky p 0 (good res)] => i s0 =>
  Pr[B.main(s0) @ &m : !good res] <= 1%r - slim_chance p k.
proof.
move=> h i0; have -> : Pr[B.main(s0) @ &m : !good res] = Pr[Started.main() @ &m : !good res].
+ by byequiv => //; proc*; inline Started.main; wp; call (: true).
have [_ s1] := slim_range p k; have sign : 0%r <= 1%r - slim_chance p k by smt().
byehoare (: (1%r - slim_chance p k)%xr ==> (!good res)%xr) => //; proc.
seq 1 : (unlucky p 0 (good v)); first by call h; skip => &hr; rewrite unluckyE i0.
by skip => &hr; rewrite unluckyE slim_zero /= /#.
qed.
end section.

(* A round that is related to a pause ends, and keeps the relation. Here and below, `bypr` may also ask for a sign. *)
lemma surely_kept (B <: Round_type) (N <: Pause_type) (P Q : state_type -> context_type -> bool) y :
  (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [B.main ~ N.main : P arg{1} arg{2} ==> Q res{1} res{2}] => phoare [B.main : P arg y ==> Q res y] = 1%r.
proof.
move=> idle keeps; suff each : forall &m x, P x y => Pr[B.main(x) @ &m : Q res y] = 1%r by bypr; smt().
move=> &m x pre.
have : Pr[N.main(y) @ &m : res = y] = 1%r by byphoare (idle y).
have : Pr[N.main(y) @ &m : res = y] <= Pr[B.main(x) @ &m : Q res y].
+ by byequiv (: P arg{2} arg{1} ==> Q res{2} res{1}) => //; symmetry; conseq keeps.
have : Pr[B.main(x) @ &m : Q res y] <= 1%r by rewrite Pr[mu_le1].
smt().
qed.

(* Each round ends, keeps the invariant, and is likely to lower the variant. *)
lemma makes_progress (B <: Round_type) (N <: Pause_type) (I : state_type -> context_type -> bool) (g : state_type -> bool)
    (V : state_type -> context_type -> int) p k :
  (forall y, phoare [N.main : arg = y ==> res = y] = 1%r) =>
  equiv [B.main ~ N.main : I arg{1} arg{2} /\ g arg{1} ==> I res{1} res{2}] =>
  (forall y z, ehoare [B.main : unlucky p k (I arg y /\ g arg /\ V arg y = z) ==> unlucky p 0 (g res => V res y < z)]) =>
  forall y, phoare [B.main : I arg y /\ g arg ==> I res y] = 1%r
    /\ forall z, phoare [B.main : I arg y /\ g arg /\ V arg y = z ==> g res => V res y < z] >= (slim_chance p k).
proof.
move=> idle round lucky y; have /= keeps := surely_kept B N (fun s y => I s y /\ g s) I y idle round.
split=> // z; have [sign _] := slim_range p k.
suff each : forall &m x, I x y /\ g x /\ V x y = z => slim_chance p k <= Pr[B.main(x) @ &m : g res => V res y < z].
+ by bypr; smt().
move=> &m x pre.
have := failing_chance B x &m (fun s => I s y /\ g s /\ V s y = z) (fun s => g s => V s y < z) p k (lucky y z) pre.
have : Pr[B.main(x) @ &m : I res y] = 1%r by byphoare keeps => /#.
have : Pr[B.main(x) @ &m : I res y] <= Pr[B.main(x) @ &m : true] by rewrite Pr[mu_sub].
by rewrite /= Pr[mu_not] /#.
qed.

(* Then the loop ends. *)
lemma runs_alone (B <: Round_type) (I : state_type -> context_type -> bool) (g : state_type -> bool)
    (V : state_type -> context_type -> int) K p k y :
  (forall s y, I s y /\ g s => 0 < V s y <= K) =>
  (forall y, phoare [B.main : I arg y /\ g arg ==> I res y] = 1%r
    /\ forall z, phoare [B.main : I arg y /\ g arg /\ V arg y = z ==> g res => V res y < z] >= (slim_chance p k)) =>
  phoare [Repeated(B).main : loop_guard = g /\ I loop_state y ==> I res y /\ !g res] = 1%r.
proof.
move=> within /(_ y) [keeps falls]; have [s0 _] := slim_range p k; proc.
while (loop_guard = g /\ I loop_state y) (if g loop_state then V loop_state y else 0) (max 0 K) (slim_chance p k); 1..3: smt().
+ move=> again; seq 1 : (loop_guard = g /\ I loop_state y) 1%r 1%r 0%r _; [by [] | | by conseq again | | by []].
  + by call keeps; skip; smt().
  by phoare split ! 1%r 1%r; [by [] | |]; call keeps; skip; smt().
+ by call keeps; skip; smt().
by split=> [|z]; [smt() | call (falls z); skip; smt()].
qed.
end Of_types.
end Repetition.
