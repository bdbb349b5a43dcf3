(* Two loops that move at different speeds. In some releases `async while` relates a loop that ends to one that does
   not. It is used only here, where a loop that moves alone is assumed to end, and the guards to agree where neither
   does. *)
require AllCore Distr.
require import CoupletLuck CoupletRepetition.

theory Shifting.
import AllCore Distr Luck Repetition.

abstract theory Of_types.
type left_type, right_type.
clone Repetition.Of_types as Left_loop with type state_type <- left_type, type context_type <- right_type.
clone Repetition.Of_types as Right_loop with type state_type <- right_type, type context_type <- left_type.

module Counting_rounds (B1 : Left_loop.Round_type, B2 : Right_loop.Round_type) = {
  proc p1(g : left_type -> bool, s : left_type) = { var n <- 0; while (g s) { s <@ B1.main(s); n <- n + 1; } return s; }
  proc p2(g : right_type -> bool, s : right_type) = { var n <- 0; while (g s) { s <@ B2.main(s); n <- n + 1; } return s; }
}.

(* If each kind of round keeps I, then I holds when both loops have ended. *)
lemma out_of_step (B1 <: Left_loop.Round_type) (B2 <: Right_loop.Round_type)
    (N1 <: Right_loop.Pause_type) (N2 <: Left_loop.Pause_type) (I L R : left_type -> right_type -> bool)
    (J1 : left_type -> right_type -> bool) g1 (V1 : left_type -> right_type -> int) K1 p1 k1
    (J2 : right_type -> left_type -> bool) g2 (V2 : right_type -> left_type -> int) K2 p2 k2 :
  (forall x y, I x y => (L x y => g1 x /\ J1 x y) /\ (R x y => !L x y /\ g2 y /\ J2 y x) /\ (!L x y /\ !R x y => (g1 x <=> g2 y))) =>
  (forall x y, J1 x y /\ g1 x => 0 < V1 x y <= K1) =>
  (forall y, phoare [B1.main : J1 arg y /\ g1 arg ==> J1 res y] = 1%r
    /\ forall z, phoare [B1.main : J1 arg y /\ g1 arg /\ V1 arg y = z ==> g1 res => V1 res y < z] >= (slim_chance p1 k1)) =>
  (forall y x, J2 y x /\ g2 y => 0 < V2 y x <= K2) =>
  (forall x, phoare [B2.main : J2 arg x /\ g2 arg ==> J2 res x] = 1%r
    /\ forall z, phoare [B2.main : J2 arg x /\ g2 arg /\ V2 arg x = z ==> g2 res => V2 res x < z] >= (slim_chance p2 k2)) =>
  (forall x, phoare [N1.main : arg = x ==> res = x] = 1%r) => (forall y, phoare [N2.main : arg = y ==> res = y] = 1%r) =>
  equiv [B1.main ~ N2.main : I arg{1} arg{2} /\ L arg{1} arg{2} ==> I res{1} res{2}] =>
  equiv [N1.main ~ B2.main : I arg{1} arg{2} /\ R arg{1} arg{2} ==> I res{1} res{2}] =>
  equiv [B1.main ~ B2.main : I arg{1} arg{2} /\ !L arg{1} arg{2} /\ !R arg{1} arg{2} /\ g1 arg{1} /\ g2 arg{2} ==> I res{1} res{2}] =>
  equiv [Left_loop.Repeated(B1).main ~ Right_loop.Repeated(B2).main :
    loop_guard{1} = g1 /\ loop_guard{2} = g2 /\ I loop_state{1} loop_state{2} ==> I res{1} res{2} /\ !g1 res{1} /\ !g2 res{2}].
proof.
move=> cover within1 ends1 within2 ends2 idle1 idle2 alone1 alone2 together; have [f1 _] := slim_range p1 k1; have [f2 _] := slim_range p2 k2.
transitivity Counting_rounds(B1, B2).p1 (={arg, glob B1} ==> ={res})
  (g{1} = g1 /\ loop_guard{2} = g2 /\ I s{1} loop_state{2} ==> I res{1} res{2} /\ !g1 res{1} /\ !g2 res{2});
  [by move=> &1 &2 pre; exists (glob B1){1} arg{1} | by [] | by proc; sim |].
transitivity Counting_rounds(B1, B2).p2 (g{1} = g1 /\ g{2} = g2 /\ I s{1} s{2} ==> I res{1} res{2} /\ !g1 res{1} /\ !g2 res{2})
  (={arg, glob B2} ==> ={res}); [by move=> &1 &2 pre; exists (glob B2){2} arg{2} | by [] | | by proc; sim].
proc.
have keeps1 : forall y, hoare [B1.main : I arg y /\ L arg y ==> I res y].
+ by move=> y; conseq (Left_loop.surely_kept B1 N2 (fun x y => I x y /\ L x y) I y idle2 alone1).
have keeps2 : forall x, hoare [B2.main : I x arg /\ R x arg ==> I x res].
+ move=> x; conseq (Right_loop.surely_kept B2 N1 (fun y x => I x y /\ R x y) (fun y x => I x y) x idle1 _) => //.
  by symmetry; conseq alone2.
clear idle1 idle2 alone1 alone2.
(* The releases state the one schedule differently: by "left, right", or by "together, else left". *)
   (async while [(fun k => n = k), n{1}] [(fun k => n = k), n{2}]
      (L s{1} s{2}) (R s{1} s{2}) : (g{1} = g1 /\ g{2} = g2 /\ I s{1} s{2});
    [ smt() |
    | by move=> &m; wp; call (keeps1 s{m}); skip; smt()
    | by move=> &m; wp; call (keeps2 s{m}); skip; smt() | | | ])
|| (async while [(fun k => n = k), n{1}] [(fun k => n = k), n{2}]
      (!L s{1} s{2} /\ !(g2 s{2} /\ R s{1} s{2})) (L s{1} s{2}) : (g{1} = g1 /\ g{2} = g2 /\ I s{1} s{2});
    [ smt() | smt() | smt()
    | by move=> &m; wp; call (keeps1 s{m}); skip; smt()
    | by move=> &m; wp; call (keeps2 s{m}); skip; smt() | | | | ]).
+ move=> n1 n2.
  rcondt{1} 1; first by move=> &m; skip; smt().
  rcondt{2} 1; first by move=> &m; skip; smt().
  seq 2 2 : (g{1} = g1 /\ g{2} = g2 /\ I s{1} s{2} /\ n{1} <> n1 /\ n{2} <> n2); first by wp; call together; skip; smt().
  by rcondf{1} 1 => [&m|]; [|rcondf{2} 1 => [&m|]]; skip; smt().
+ have [keeps falls] := ends1 s{2}; case: (J1 s s{2}); last by rcondf 1; skip; smt().
  conseq (: g = g1 /\ J1 s s{2} ==> _); first smt().
  while (g = g1 /\ J1 s s{2}) (if g1 s then V1 s s{2} else 0) (max 0 K1) (slim_chance p1 k1); 1..3: smt().
  + move=> again; seq 2 : (g = g1 /\ J1 s s{2}) 1%r 1%r 0%r _; [by [] | | by conseq again | | by []].
    + by wp; call keeps; skip; smt().
    by phoare split ! 1%r 1%r; [by [] | |]; wp; call keeps; skip; smt().
  + by wp; call keeps; skip; smt().
  by split=> [|z]; [smt() | wp; call (falls z); skip; smt()].
+ have [keeps falls] := ends2 s{1}; case: (J2 s s{1}); last by rcondf 1; skip; smt().
  conseq (: g = g2 /\ J2 s s{1} ==> _); first smt().
  while (g = g2 /\ J2 s s{1}) (if g2 s then V2 s s{1} else 0) (max 0 K2) (slim_chance p2 k2); 1..3: smt().
  + move=> again; seq 2 : (g = g2 /\ J2 s s{1}) 1%r 1%r 0%r _; [by [] | | by conseq again | | by []].
    + by wp; call keeps; skip; smt().
    by phoare split ! 1%r 1%r; [by [] | |]; wp; call keeps; skip; smt().
  + by wp; call keeps; skip; smt().
  by split=> [|z]; [smt() | wp; call (falls z); skip; smt()].
by wp; skip; smt().
qed.
end Of_types.
end Shifting.
