(* A result that has the masses of a distribution gives each event the same chance. *)
require AllCore Distr.

theory Events.
import AllCore Distr.

abstract theory Of_types.
type input_type, output_type, value_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.

local module Drawn = { proc main(d : value_type distr) : value_type = { var v; v <$ d; return v; } }.

(* The program is as good as one draw. *)
lemma of_masses &m x0 (f : output_type -> value_type) law e :
  (forall &n v, Pr[P.main(x0) @ &n : f res = v] = mu1 law v) => Pr[P.main(x0) @ &m : e (f res)] = mu law e.
proof.
have drawn : forall &n a, Pr[Drawn.main(law) @ &n : a res] = mu law a.
+ by move=> &n a; byphoare (: d = law ==> a res) => //; proc; rnd; skip => />.
move=> masses; rewrite -(drawn &m); byequiv (: arg{1} = x0 /\ arg{2} = law ==> f res{1} = res{2}) => //.
by bypr (f res{1}) res{2} => // &1 &2 v [-> ->]; rewrite (masses &1) -(drawn &2).
qed.
end section.
end Of_types.
end Events.
