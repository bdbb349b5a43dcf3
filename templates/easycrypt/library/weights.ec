(* Distributions given as a finite table of weighted values. *)
op weigh ['a] (rows : ('a * real) list) (e : 'a -> bool) : real =
  with rows = [] => 0%r
  with rows = r :: t => (if e r.`1 then r.`2 else 0%r) + weigh t e.
op dtable ['a] (rows : ('a * real) list) : 'a distr = mk (fun x => weigh rows (pred1 x)).
