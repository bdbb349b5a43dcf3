(* The mean under a table. *)
require AllCore List Distr StdBigop.
require import CoupletTables CoupletWeights CoupletMeans.

theory Rows.
import AllCore List Distr StdBigop Tables Weights Means.

(* The weighted sum over its rows. *)
op row_mean ['a] (rows : ('a * real) list) (g : 'a -> real) : real =
  with rows = [] => 0%r
  with rows = r :: t => r.`2 * g r.`1 + row_mean t g.

(* That is its mean, if the table is proper. *)
lemma mean_table ['a] (rows : ('a * real) list) g m :
  nonneg rows /\ weigh rows (fun _ => true) = 1%r => row_mean rows g = m => has_mean (dtable rows) g m.
proof.
move=> h <-; pose s := undup (map fst rows); have uq : uniq s by apply undup_uniq.
apply (mean_listed s) => // [x|].
+ by rewrite /support dtableE // mem_undup; elim: (rows) => //= /#.
rewrite (StdBigop.Bigreal.BRA.eq_bigr _ _ (fun x => g x * weigh rows (pred1 x))).
+ by move=> x _ /=; rewrite dtableE.
have : all (fun (r : 'a * real) => r.`1 \in s) rows by apply List.allP => r i /=; rewrite /s mem_undup; apply (map_f fst).
move: s uq => s uq {h}; elim: rows => /= [|r t ih [r1 /ih <-]]; first by rewrite StdBigop.Bigreal.BRA.big1.
rewrite (StdBigop.Bigreal.BRA.bigD1 _ s r.`1 r1 uq) eq_sym (StdBigop.Bigreal.BRA.bigD1 _ s r.`1 r1 uq) eq_sym /=.
rewrite (StdBigop.Bigreal.BRA.eq_bigr _ _ (fun x => g x * weigh t (pred1 x))) 1:/#.
by rewrite /pred1 /=; ring.
qed.
end Rows.
