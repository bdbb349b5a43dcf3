(* The mean of g under a distribution with finitely many values is r. *)
op [opaque] has_mean ['a] (d : 'a distr) (g : 'a -> real) (r : real) : bool =
  Finite.is_finite (support d) /\ Distr.E d g = r.

lemma mean_listed ['a] (s : 'a list) (d : 'a distr) g r : uniq s => (forall x, x \in d => x \in s) =>
  StdBigop.Bigreal.BRA.big predT (fun x => g x * mu1 d x) s = r => has_mean d g r.
proof.
move=> uq h <-; rewrite /has_mean; split; first by apply Finite.mkfinite; exists s.
by apply (sumE_fin _ s) => // x /= nz; apply/h/supportP; apply: contra nz => ->.
qed.
<%#coins%>

lemma mean_coin g : has_mean {0,1} g (1%r/2%r * g true + 1%r/2%r * g false).
proof.
apply (mean_listed [true; false]) => // [[] //|].
by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil /= !dbool1E; field.
qed.
<%/coins%>
<%#biases%>

lemma mean_biased p g : 0%r <= p <= 1%r => has_mean (dbiased p) g (p * g true + (1%r - p) * g false).
proof.
move=> h; apply (mean_listed [true; false]) => // [[] //|].
by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil /= !dbiased1E clamp_id //=; ring.
qed.
<%/biases%>
<%#ranges%>

lemma mean_range lo hi g : lo <= hi => has_mean [lo..hi] g (real_sum lo hi g / (hi - lo + 1)%r).
proof.
move=> h; apply (mean_listed (range lo (hi + 1))); first exact range_uniq.
+ by move=> x; rewrite supp_dinter mem_range /#.
rewrite /real_sum StdBigop.Bigreal.BRA.mulr_suml; apply StdBigop.Bigreal.BRA.eq_big_int => x i /=.
by rewrite dinter1E (: lo <= x <= hi) 1:/#.
qed.
<%/ranges%>
<%#tables%>

op row_mean ['a] (rows : ('a * real) list) (g : 'a -> real) : real =
  with rows = [] => 0%r
  with rows = r :: t => r.`2 * g r.`1 + row_mean t g.

lemma mean_table ['a] (rows : ('a * real) list) g :
  nonneg rows /\ weigh rows (fun _ => true) = 1%r => has_mean (dtable rows) g (row_mean rows g).
proof.
move=> h; pose s := undup (map fst rows); have uq : uniq s by apply undup_uniq.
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
<%/tables%>
