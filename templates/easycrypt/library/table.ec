(* Distributions given as a finite table of weighted values. *)
op weigh ['a] (rows : ('a * real) list) (e : 'a -> bool) : real =
  with rows = [] => 0%r
  with rows = r :: t => (if e r.`1 then r.`2 else 0%r) + weigh t e.

op nonneg ['a] (rows : ('a * real) list) : bool =
  with rows = [] => true
  with rows = r :: t => 0%r <= r.`2 /\ nonneg t.

op dtable ['a] (rows : ('a * real) list) : 'a distr = mk (fun x => weigh rows (pred1 x)).

lemma weigh_ge0 ['a] (rows : ('a * real) list) e : nonneg rows => 0%r <= weigh rows e.
proof. by elim: rows => //= /#. qed.

lemma weigh_sum ['a] (rows : ('a * real) list) (e : 'a -> bool) :
     summable (fun x => if e x then weigh rows (pred1 x) else 0%r)
  /\ sum (fun x => if e x then weigh rows (pred1 x) else 0%r) = weigh rows e.
proof.
elim: rows => /= [|r t [sm <-]]; first by rewrite summable0 sum0.
pose head x := if e x /\ r.`1 = x then r.`2 else 0%r.
pose tail x := if e x then weigh t (pred1 x) else 0%r.
have sm_head : summable head by apply (summable_fin _ [r.`1]) => /#.
have -> : (fun x => if e x then (if pred1 x r.`1 then r.`2 else 0%r) + weigh t (pred1 x) else 0%r)
        = (fun x => head x + tail x) by apply fun_ext => x @/head @/tail @/pred1 /#.
by rewrite summableD //= sumD // (sumE_fin head [r.`1]) // /#.
qed.

lemma dtableE ['a] (rows : ('a * real) list) e :
  nonneg rows /\ weigh rows (fun _ => true) = 1%r => mu (dtable rows) e = weigh rows e.
proof.
case=> ge0 eq1; have isd : isdistr (fun x => weigh rows (pred1 x)).
+ split=> [x|s uq]; first exact weigh_ge0.
  have /= [sm total] := weigh_sum rows (fun _ => true).
  by rewrite -eq1 -total; apply ler_big_sum => // x; apply weigh_ge0.
have [_ <-] := weigh_sum rows e.
by rewrite muE; apply eq_sum => x /=; rewrite muK.
qed.
