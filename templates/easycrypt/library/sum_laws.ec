(* The one law of sums: what holds of a linear combination at each index holds of the sums. *)
op [opaque] has_sum (f : int -> real) (s : real) : bool = summable f /\ RealSeries.sum f = s.

lemma has_sum_nil : has_sum (fun _ => 0%r) 0%r.
proof. by rewrite /has_sum summable0 sum0. qed.

lemma has_sum_add (a : real) f s g t : has_sum f s => has_sum g t => has_sum (fun j => a * f j + g j) (a * s + t).
proof.
rewrite /has_sum => -[sf <-] [sg <-]; have /= sa := summableZ f a sf.
by rewrite (summableD _ _ sa sg) (sumD _ _ sa sg) sumZ.
qed.

lemma has_sum_ge0 f s : has_sum f s => (forall j, 0%r <= f j) => 0%r <= s.
proof. by rewrite /has_sum => -[_ <-]; apply ge0_sum. qed.

lemma has_sum_eq0 f s : has_sum f s => (forall j, 0%r = f j) => 0%r = s.
proof. by rewrite /has_sum => -[_ <-] h; rewrite sum0_eq // => j; rewrite -h. qed.

lemma has_sum_real lo hi f : has_sum (fun j => if lo <= j <= hi then f j else 0%r) (real_sum lo hi f).
proof.
rewrite /has_sum; split; first by apply (summable_fin _ (range lo (hi + 1))) => j /=; rewrite mem_range /#.
rewrite (sumE_fin _ (range lo (hi + 1))) 1:range_uniq; first by move=> j /=; rewrite mem_range /#.
by apply StdBigop.Bigreal.BRA.eq_big_int => /#.
qed.

lemma has_sum_int lo hi f : has_sum (fun j => if lo <= j <= hi then (f j)%r else 0%r) (int_sum lo hi f)%r.
proof. by rewrite /int_sum StdBigop.Bigreal.sumr_ofint; apply (has_sum_real lo hi (fun j => (f j)%r)). qed.

lemma has_sum_constant lo hi (c : real) :
  has_sum (fun j => if lo <= j <= hi then c else 0%r) (c * (max 0 (hi - lo + 1))%r).
proof.
have := has_sum_real lo hi (fun _ => c).
by rewrite /real_sum StdBigop.Bigreal.sumr_const count_predT size_range RField.mulrC (: hi + 1 - lo = hi - lo + 1) 1:/#.
qed.

lemma has_sum_point (i : int) (c : real) : has_sum (fun j => if j = i then c else 0%r) c.
proof.
by rewrite /has_sum (summable_fin _ [i]) 1:/# (sumE_fin _ [i]) // /#.
qed.
<%#steps%>

lemma has_sum_steps lo hi (f : int -> real) :
  has_sum (fun j => if lo <= j <= hi then f j - f (j - 1) else 0%r) (if lo <= hi then f hi - f (lo - 1) else 0%r).
proof.
suff <- : real_sum lo hi (fun j => f j - f (j - 1)) = if lo <= hi then f hi - f (lo - 1) else 0%r.
+ exact (has_sum_real lo hi (fun j => f j - f (j - 1))).
rewrite /real_sum; case: (lo <= hi) => le; last by rewrite StdBigop.Bigreal.BRA.big_geq /#.
have [n [ge ->]] : exists n, 0 <= n /\ hi = lo + n by exists (hi - lo); smt().
elim: n ge => [|n ge ih]; first by rewrite StdBigop.Bigreal.BRA.big_int1.
by rewrite (: lo + (n + 1) = lo + n + 1) 1:/# StdBigop.Bigreal.BRA.big_int_recr 1:/# /= ih; ring.
qed.
<%/steps%>
