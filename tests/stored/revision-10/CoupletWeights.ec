(* A table with proper weights is the distribution that it says. *)
require AllCore List Distr RealSeries.
require import CoupletTables.

theory Weights.
import AllCore List Distr RealSeries Tables.

(* No weight is negative. *)
op nonneg ['a] (rows : ('a * real) list) : bool =
  with rows = [] => true
  with rows = r :: t => 0%r <= r.`2 /\ nonneg t.

(* Then no event has a negative weight. *)
lemma weigh_ge0 ['a] (rows : ('a * real) list) e : nonneg rows => 0%r <= weigh rows e.
proof. by elim: rows => //= /#. qed.

(* The weight of an event is the sum over its values. *)
lemma weigh_sum ['a] (rows : ('a * real) list) (e : 'a -> bool) :
     summable (fun x => if e x then weigh rows (pred1 x) else 0%r)
  /\ RealSeries.sum (fun x => if e x then weigh rows (pred1 x) else 0%r) = weigh rows e.
proof.
elim: rows => /= [|r t [sm <-]]; first by rewrite summable0 sum0.
pose hd x := if e x /\ r.`1 = x then r.`2 else 0%r.
pose tl x := if e x then weigh t (pred1 x) else 0%r.
have sh : summable hd by apply (summable_fin _ [r.`1]) => /#.
have -> : (fun x => if e x then (if pred1 x r.`1 then r.`2 else 0%r) + weigh t (pred1 x) else 0%r)
        = (fun x => hd x + tl x) by apply fun_ext => x @/hd @/tl @/pred1 /#.
by rewrite summableD //= sumD // (sumE_fin hd [r.`1]) // /#.
qed.

(* It is its chance too. *)
lemma dtableE ['a] (rows : ('a * real) list) e :
  nonneg rows /\ weigh rows (fun _ => true) = 1%r => mu (dtable rows) e = weigh rows e.
proof.
case=> ge0 eq1; have ok : isdistr (fun x => weigh rows (pred1 x)).
+ split=> [x|s uq]; first exact weigh_ge0.
  have /= [sm eq] := weigh_sum rows (fun _ => true).
  by rewrite -eq1 -eq; apply ler_big_sum => // x; apply weigh_ge0.
have [_ <-] := weigh_sum rows e.
by rewrite muE; apply eq_sum => x /=; rewrite muK.
qed.
end Weights.
