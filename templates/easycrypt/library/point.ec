(* Independent draws, taken together as one draw of a tuple. *)
lemma dlet_point ['a 'b] (d : 'a distr) (f : 'a -> 'b distr) x0 y p c :
     (forall x, mu1 (f x) y = if p /\ x = x0 then c else 0%r)
  => mu1 (dlet d f) y = if p then mu1 d x0 * c else 0%r.
proof.
move=> pt; rewrite dlet1E (sumE_fin _ [x0]) //= 1:/#.
by rewrite StdBigop.Bigreal.BRA.big_seq1 /= pt; case: (p).
qed.
