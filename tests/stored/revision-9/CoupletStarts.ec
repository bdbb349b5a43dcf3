(* A number that is near a program's chance from each start is near its chance from a random start. *)
require AllCore Distr.

theory Starts.
import AllCore Distr.

abstract theory Of_types.
type start_type, input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

(* No spec has names like these, so those of the program stay as they are where a proof inlines it. *)
module Drawing (P : Program) = {
  proc main(start'law : start_type distr, start'inputs : start_type -> input_type) : output_type = {
    var start'value, start'result;
    start'value <$ start'law;
    start'result <@ P.main(start'inputs start'value);
    return start'result;
  }
}.

section.
declare module P <: Program.

(* A chance reads no more of a memory than the program does. *)
local lemma same_memory &m &n x e : (glob P){n} = (glob P){m} => Pr[P.main(x) @ &n : e res] = Pr[P.main(x) @ &m : e res].
proof. by move=> same; byequiv (: ={arg, glob P} ==> ={res}) => //; proc true. qed.

(* An upper bound from each start. *)
local lemma at_most &m law inputs e c : 0%r <= c => (forall x, x \in law => Pr[P.main(inputs x) @ &m : e res] <= c) =>
  Pr[Drawing(P).main(law, inputs) @ &m : e res] <= c.
proof.
move=> sign all; byphoare (: arg = (law, inputs) /\ glob P = (glob P){m} ==> e res) => //; proc.
seq 1 : (start'value \in law) 1%r c 0%r 1%r (start'inputs = inputs /\ glob P = (glob P){m}) => //.
+ by auto => />.
+ call (: (exists x, x \in law /\ arg = inputs x) /\ glob P = (glob P){m} ==> e res); last by skip => /#.
  by bypr => &n [[x [drawn ->]] same]; rewrite (same_memory &m &n _ e same); exact all.
by hoare; auto => />.
qed.

(* A lower bound from each start. *)
local lemma at_least &m law inputs e c : is_lossless law => (forall x, x \in law => c <= Pr[P.main(inputs x) @ &m : e res]) =>
  c <= Pr[Drawing(P).main(law, inputs) @ &m : e res].
proof.
move=> whole all; case: (c < 0%r) => [below|sign].
+ have : 0%r <= Pr[Drawing(P).main(law, inputs) @ &m : e res] by rewrite Pr[mu_ge0].
  by move: below; clear; smt().
byphoare (: arg = (law, inputs) /\ glob P = (glob P){m} ==> e res) => //; proc.
seq 1 : true 1%r c 0%r 0%r (start'value \in law /\ start'inputs = inputs /\ glob P = (glob P){m}) => //.
+ by auto => />.
+ by rnd; skip => />; rewrite whole.
call (: (exists x, x \in law /\ arg = inputs x) /\ glob P = (glob P){m} ==> e res); last by skip => /#.
by bypr => &n [[x [drawn ->]] same]; rewrite (same_memory &m &n _ e same); exact all.
qed.

(* The two together. *)
lemma near_each &m law inputs e (here b : real) : is_lossless law =>
  (forall x, x \in law => `|here - Pr[P.main(inputs x) @ &m : e res]| <= b) =>
  `|here - Pr[Drawing(P).main(law, inputs) @ &m : e res]| <= b.
proof.
move=> whole near; have [x drawn] : exists x, x \in law.
+ by have := witness_support predT law; rewrite whole /#.
have : 0%r <= Pr[P.main(inputs x) @ &m : e res] by rewrite Pr[mu_ge0].
move=> sign; have := at_most &m law inputs e (here + b) _ _; 1,2: by smt().
by have := at_least &m law inputs e (here - b) whole _; smt().
qed.
end section.
end Of_types.
end Starts.
