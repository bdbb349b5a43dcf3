(* A counting loop, each round of which takes one law to the next, is one draw from the last law. *)
require AllCore Distr.

theory Carrying.
import AllCore Distr.

abstract theory Of_types.
type state.

(* No spec has names like these, so they stay as they are where a proof inlines them. *)
module Loop = {
  proc run(loop'start : state distr, loop'round : int -> state -> state distr, loop'counter loop'last : int,
           loop'down : bool) : state = {
    var loop'state : state;
    loop'state <$ loop'start;
    while (loop'counter <> loop'last) {
      loop'state <$ loop'round loop'counter loop'state;
      loop'counter <- if loop'down then loop'counter - 1 else loop'counter + 1;
    }
    return loop'state;
  }

  proc draw(loop'law : state distr) : state = {
    var loop'state : state;
    loop'state <$ loop'law;
    return loop'state;
  }
}.

(* The first round can be taken as a part of the start. *)
lemma first_round start round t stop down : t <> stop =>
  equiv [Loop.run ~ Loop.run :
    arg{1} = (start, round, t, stop, down) /\
    arg{2} = (dlet start (round t), round, if down then t - 1 else t + 1, stop, down) ==> ={res}].
proof.
move=> more; proc; rcondt{1} 2; first by auto => />.
seq 3 1 : (={loop'state, loop'round, loop'counter, loop'last, loop'down}); last by sim.
wp; rndsem*{1} 0; auto => />.
by rewrite (eq_dlet (fun x => dmap (round t x) (fun y => y)) (round t) start start) // => x; rewrite dmap_id.
qed.

(* By induction on the number of rounds. *)
lemma carried (law : int -> state distr) start round t stop down :
  (if down then stop <= t else t <= stop) => start = law t =>
  (forall k, (if down then k <= t /\ stop < k else t <= k /\ k < stop) =>
     dlet (law k) (round k) = law (if down then k - 1 else k + 1)) =>
  equiv [Loop.run ~ Loop.draw : arg{1} = (start, round, t, stop, down) /\ arg{2} = law stop ==> ={res}].
proof.
move=> ordered ->; have [n [sign rounds]] : exists n, 0 <= n /\ n = if down then t - stop else stop - t by smt().
clear ordered; move: n sign t rounds; elim=> [|n sign earlier] t rounds kept.
+ have -> : t = stop by smt().
  by proc; rcondf{1} 2; auto => />.
pose next := if down then t - 1 else t + 1.
transitivity Loop.run
  (arg{1} = (law t, round, t, stop, down) /\ arg{2} = (dlet (law t) (round t), round, next, stop, down) ==> ={res})
  (arg{1} = (law next, round, next, stop, down) /\ arg{2} = law stop ==> ={res}) => //.
+ by move=> &1 &2 [-> ->]; exists (law next, round, next, stop, down); rewrite kept /#.
+ by apply first_round => /#.
by apply earlier => [/#|k inside]; apply kept => /#.
qed.
end Of_types.

(* What holds of some chances holds of any that equal them. *)
lemma by_equal_chances ['a] (claim : (('a -> bool) -> real) -> bool) (these those : ('a -> bool) -> real) :
  (forall e, these e = those e) => claim those => claim these.
proof. by move=> /fun_ext ->. qed.
end Carrying.
