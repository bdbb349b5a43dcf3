(* The Sample rule for any joint table with the right marginals; `rnd` takes only bijections. *)
require AllCore List Distr.
require import CoupletTables CoupletWeights.

theory Joint.
import AllCore List Distr Tables Weights.

(* The value has a row with some weight. *)
op listed ['a] (rows : ('a * real) list) (x : 'a) : bool =
  with rows = [] => false
  with rows = r :: t => (0%r < r.`2 /\ x = r.`1) \/ listed t x.

(* Each value that can be drawn has one. *)
lemma weigh_listed ['a] (rows : ('a * real) list) x : 0%r < weigh rows (pred1 x) => listed rows x.
proof. by elim: rows => //= /#. qed.

abstract theory Of_types.
type a, b.

module Draw = {
  proc lhs(d : a distr) : a = { var x; var p : a * b; x <$ d; return x; }
  proc rhs(d : b distr) : b = { var y; var p : a * b; y <$ d; return y; }
}.

(* The two samples are a row of the table. *)
equiv by_table (rows : ((a * b) * real) list) : Draw.lhs ~ Draw.rhs :
     (nonneg rows /\ weigh rows (fun _ => true) = 1%r)
  /\ (forall v, mu1 d{1} v = weigh rows (fun (p : a * b) => p.`1 = v))
  /\ (forall w, mu1 d{2} w = weigh rows (fun (p : a * b) => p.`2 = w))
  ==> listed rows (res{1}, res{2}).
proof.
proc; conseq (: d{1} = dmap (dtable rows) fst /\ d{2} = dmap (dtable rows) snd
             /\ nonneg rows /\ weigh rows (fun _ => true) = 1%r ==> _).
+ by move=> |> &1 &2 ge0 eq1 l r; split; apply eq_distr => v; rewrite dmapE dtableE // (l, r).
transitivity*{1} { p <$ dtable rows; x <- p.`1; }.
+ conseq (: d{1} = dmap (dtable rows) fst ==> ={x}) => //.
  by rndsem*{2} 0; rnd; skip => |>.
transitivity*{2} { p <$ dtable rows; y <- p.`2; }.
+ by wp; rnd; skip => |> ge0 eq1 p; rewrite /support dtableE // => /weigh_listed; case: p.
by rndsem*{1} 0; rnd; skip => |>.
qed.
end Of_types.
end Joint.
