(* Distributions that are given as a finite table of weighted values. *)
require AllCore List Distr.

theory Tables.
import AllCore List Distr.

(* The weight of the rows that meet e. *)
op weigh ['a] (rows : ('a * real) list) (e : 'a -> bool) : real =
  with rows = [] => 0%r
  with rows = r :: t => (if e r.`1 then r.`2 else 0%r) + weigh t e.

op dtable ['a] (rows : ('a * real) list) : 'a distr = mk (fun x => weigh rows (pred1 x)).
end Tables.
