(* Potentials of any sign, for a program with finitely many runs. The program is seen as a chain: from each stop, which
   is its start or the head of a loop, one step leads to the next stop or to the end. Each step lowers a rank. *)
require AllCore List Distr RealSeries StdOrder Xreal.
require import CoupletMeans CoupletInduction.

theory Rounds.
import AllCore List Distr RealSeries StdOrder Xreal Means.

type ('s, 'o) place = [At of 's | Done of 'o].

(* Ranks are compared from the left, and count only down to 0. *)
op before (s t : int list) : bool =
  with s = [] => false
  with s = a :: u => if t = [] then false else (a < head 0 t /\ 0 < head 0 t) \/ (a = head 0 t /\ before u (behead t)).
op [opaque] lower (s t : int list) : bool = size s = size t /\ before s t.

(* A rank is lower at its first number, *)
lemma lower_here (a b : int) s t : size s = size t => a < b /\ 0 < b => lower (a :: s) (b :: t).
proof. by rewrite /lower /= => -> ->. qed.

(* or further on. *)
lemma lower_later (a : int) s t : lower s t => lower (a :: s) (a :: t).
proof. by rewrite /lower /= => -[-> ->]. qed.

(* No rank can be lowered for ever. *)
lemma rank_induction (p : int list -> bool) : (forall t, (forall s, lower s t => p s) => p t) => forall t, p t.
proof.
suff all : forall n, 0 <= n => forall (q : int list -> bool),
    (forall t, size t = n => (forall s, size s = n => before s t => q s) => q t) => forall t, size t = n => q t.
+ move=> step t; apply (all (size t) (size_ge0 t) p) => // u eq ih; apply step => s; rewrite /lower eq => -[]; exact ih.
elim=> [|n ge ih] q step; first by move=> t eq; apply step => // s /size_eq0 ->.
suff all : forall k b, max 0 b = k => forall u, size u = n => q (b :: u) by case=> [|b u] /=; smt().
elim/Induction.strong => k smaller b is_k; apply (ih (fun u => q (b :: u))) => u eq later /=.
apply step; first smt().
case=> [|a w] //= len [fewer | [-> rest]]; last by apply later => /#.
by apply (smaller (max 0 a) _ a) => /#.
qed.

op worth ['s 'o] (u : 's -> real) (f : 'o -> real) (p : ('s, 'o) place) : real =
  with p = At s => u s
  with p = Done v => f v.

op allowed ['s 'o] (ok : 's -> bool) (p : ('s, 'o) place) : bool =
  with p = At s => ok s
  with p = Done v => true.

(* d leads to finitely many places, each stop among them is ok, and the mean of the potential is at most r. *)
op [opaque] falls ['s 'o] (ok : 's -> bool) (u : 's -> real) (f : 'o -> real) (d : ('s, 'o) place distr) (r : real) : bool =
  Finite.is_finite (support d) /\ (forall p, p \in d => allowed ok p) /\ Distr.E d (worth u f) <= r.

(* The same claim, with its parts written out. *)
lemma falls_from ['s 'o] (known : bool) (c : ('s, 'o) place distr) (q : real) ok u f d r :
  d = c => r = q => (known => falls ok u f c q) => known => falls ok u f d r.
proof. by move=> -> ->. qed.

(* That holds by way of the mean q, *)
lemma falls_block ['s 'o] (q : real) ok u f (d : ('s, 'o) place distr) r : q <= r => falls ok u f d q => falls ok u f d r.
proof. by rewrite /falls => le [-> [h m]] /=; split=> //; exact (RealOrder.ler_trans _ _ _ m le). qed.

(* at a stop, *)
lemma falls_stop ['s 'o] (ok : 's -> bool) u (f : 'o -> real) s r : u s <= r => ok s => falls ok u f (dunit (At s)) r.
proof. by move=> le h; rewrite /falls finite_dunit exp_dunit /= le /= => p /supp_dunit ->. qed.

(* at the end, *)
lemma falls_end ['s 'o] (ok : 's -> bool) u (f : 'o -> real) v r : f v <= r => falls ok u f (dunit (Done v)) r.
proof. by move=> le; rewrite /falls finite_dunit exp_dunit /= le /= => p /supp_dunit ->. qed.

(* through the guard of a loop, *)
lemma falls_guard ['s 'o] (b known : bool) ok u f (c d : ('s, 'o) place distr) r :
  (b /\ known => falls ok u f c r) => (!b /\ known => falls ok u f d r) => known => falls ok u f (if b then c else d) r.
proof. by case: b. qed.

(* through a choice, *)
lemma falls_if ['s 'o] (b : bool) ok u f (c d : ('s, 'o) place distr) r q :
  (b => falls ok u f c r) => (!b => falls ok u f d q) => falls ok u f (if b then c else d) (if b then r else q).
proof. by case: b. qed.

(* and through a draw. *)
lemma falls_draw ['a 's 'o] (d : 'a distr) (g : 'a -> real) ok u f (c : 'a -> ('s, 'o) place distr) r :
  has_mean d g r => (forall x, x \in d => falls ok u f (c x) (g x)) => falls ok u f (dlet d c) r.
proof.
rewrite /has_mean /falls => -[fd <-] h; have fc : Finite.is_finite (support (dlet d c)) by apply finite_dlet => // x /h.
rewrite fc /=; split; first by move=> p /supp_dlet [x [/h [_ [all _]]]]; exact all.
by rewrite exp_dlet 1:hasE_finite //; apply in_ler_exp; [exact hasE_finite | exact hasE_finite | move=> x /h].
qed.

(* The runs that end within n steps. *)
op onward ['s 'o] (rest : 's -> 'o distr) (p : ('s, 'o) place) : 'o distr =
  with p = At s => rest s
  with p = Done v => dunit v.
op [opaque] within ['s 'o] (step : 's -> ('s, 'o) place distr) (n : int) : 's -> 'o distr =
  iter n (fun rest s => dlet (step s) (onward rest)) (fun _ => dnull).

(* One more step. *)
lemma within_step ['s 'o] (step : 's -> ('s, 'o) place distr) n s : 0 <= n =>
  within step (n + 1) s = dlet (step s) (onward (within step n)).
proof. by move=> ge; rewrite /within iterS. qed.

(* Each step keeps ok, lowers the rank, and does not raise the mean of the potential. *)
op descends ['s 'o] (step : 's -> ('s, 'o) place distr) (ok : 's -> bool) (rank : 's -> int list) u f : bool =
  forall s, ok s => falls (fun t => ok t /\ lower (rank t) (rank s)) u f (step s) (u s).

(* Then from some number of steps on, nothing changes. *)
lemma settles ['s 'o] (step : 's -> ('s, 'o) place distr) ok rank u f : descends step ok rank u f =>
  forall s, ok s => exists n, 0 <= n /\ (forall m, n <= m => within step m s = within step n s) /\
    Finite.is_finite (support (within step n s)) /\ Distr.E (within step n s) f <= u s.
proof.
pose good n s := (forall m, n <= m => within step m s = within step n s) /\
  Finite.is_finite (support (within step n s)) /\ Distr.E (within step n s) f <= u s.
have later : forall n m s, n <= m => good n s => good m s.
+ move=> n m s le [same rest]; rewrite /good (same m le); split=> // k h; apply same => /#.
move=> each; suff all : forall t s, rank s = t => ok s => exists n, 0 <= n /\ good n s by move=> s; exact (all (rank s) s).
elim/rank_induction => t ih s <<- /each; rewrite /falls => -[fin [next mean]].
have [n [ge all]] : exists n, 0 <= n /\ forall p, p \in Finite.to_seq (support (step s)) => allowed (good n) p.
+ have : forall p, p \in Finite.to_seq (support (step s)) => p \in step s by move=> p; rewrite Finite.mem_to_seq.
  elim: (Finite.to_seq _) => [|p l more] inside; first by exists 0.
  have [n [ge all]] := more _; first by move=> q h; apply inside; right.
  have := next p (inside p _) => //; clear inside; case: p => [w /= [h low]|v _]; last by exists n; split=> // q [->|/all].
  have [k [gk here]] := ih _ low w _ h => //; exists (max n k); split=> [|q [-> /=|/all]]; first smt().
  + by apply (later k) => // /#.
  by case: q => //= z; apply later => /#.
have {all} all : forall p, p \in step s => allowed (good n) p by move=> p h; apply all; rewrite Finite.mem_to_seq.
have finite : Finite.is_finite (support (dlet (step s) (onward (within step n)))).
+ by apply finite_dlet => // -[w /all [_ []] | v _] //=; exact finite_dunit.
exists (n + 1); split; first smt().
rewrite /good within_step // finite /=; split.
+ move=> m le; have /= -> := within_step step (m - 1) s _; first smt().
  by apply in_eq_dlet => -[w /all [same _] | v _] //=; apply same => /#.
apply (RealOrder.ler_trans _ _ _ _ mean); rewrite exp_dlet 1:hasE_finite //.
by apply in_ler_exp; [exact hasE_finite | exact hasE_finite | case=> [w /all [_ []] | v _] //=; rewrite exp_dunit].
qed.

(* So each stop has a distribution of results, which a step keeps. *)
lemma has_ending ['s 'o] (step : 's -> ('s, 'o) place distr) ok rank u f : descends step ok rank u f =>
  exists ending, forall s, ok s => ending s = dlet (step s) (onward ending) /\ hasE (ending s) f /\ Distr.E (ending s) f <= u s.
proof.
move=> each; pose good s n := 0 <= n /\ (forall m, n <= m => within step m s = within step n s) /\
  Finite.is_finite (support (within step n s)) /\ Distr.E (within step n s) f <= u s.
pose enough s := choiceb (good s) 0.
have chosen : forall s, ok s => good s (enough s) by move=> s h; apply (choicebP (good s)); exact (settles _ _ _ _ _ each s h).
exists (fun s => within step (enough s) s) => s h /=; have [ge [same [fin ->]]] := chosen s h; rewrite hasE_finite //=.
have := each s h; rewrite /falls => -[few [next _]].
have [n [le all]] : exists n, enough s <= n /\ forall p, p \in Finite.to_seq (support (step s)) => allowed (fun w => enough w <= n) p.
+ elim: (Finite.to_seq _) => [|[w|v] l [n [le all]]]; first by exists (enough s).
  + exists (max n (enough w)); split=> [|q [-> /=|/all]]; 1,2: smt().
    by case: q => //= z /#.
  by exists n; split=> // q [->|/all].
rewrite -(same (n + 1)) 1:/# within_step 1:/#; apply in_eq_dlet => -[w inside | v _] //=.
have /= [/chosen [_ [stays _]] _] := next _ inside; apply stays.
by apply (all (At w)); rewrite Finite.mem_to_seq.
qed.

type extended = xreal.

(* No step raises the mean of F. *)
op [opaque] covers ['s 'o] (step : 's -> ('s, 'o) place distr) (F : ('s, 'o) place -> xreal) : bool =
  forall s, Ep (step s) F <= F (At s).

(* x is at most the mean of F under d. *)
op [opaque] follows ['p] (F : 'p -> xreal) (x : xreal) (d : 'p distr) : bool = x <= Ep d F.

(* That bounds the code from the start, *)
lemma follows_start ['s 'o] step F (s : 's) (d : ('s, 'o) place distr) x :
  covers step F => step s = d => follows F x d => x <= F (At s).
proof. by rewrite /covers /follows => h <- le; exact (xle_trans _ _ _ le (h s)). qed.

(* a round of a loop, *)
lemma follows_round ['s 'o] step F (s : 's) (c d : ('s, 'o) place distr) b x :
  covers step F => step s = (if b then c else d) => follows F x c => x <= (b `|` F (At s)).
proof. by move=> h; case: b => _ /= same; rewrite ?xlexoo //; exact (follows_start step F s c x h same). qed.

(* and what comes after it. *)
lemma follows_exit ['s 'o] step F (s : 's) (c d : ('s, 'o) place distr) b x :
  covers step F => step s = (if b then c else d) => follows F x d => x <= ((!b) `|` F (At s)).
proof. by move=> h; case: b => _ /= same; rewrite ?xlexoo //; exact (follows_start step F s d x h same). qed.

(* It holds at a place, *)
lemma follows_place ['p] F (p : 'p) : follows F (F p) (dunit p).
proof. by rewrite /follows Ep_dunit. qed.

(* through a choice, *)
lemma follows_if ['p] (b : bool) (F : 'p -> xreal) x y c d :
  follows F x c => follows F y d => follows F (if b then x else y) (if b then c else d).
proof. by case: b. qed.

(* and through a draw. *)
lemma follows_draw ['a 'p] (F : 'p -> xreal) (d : 'a distr) f g :
  (forall v, follows F (f v) (g v)) => follows F (Ep d f) (dlet d g).
proof. by rewrite /follows Ep_dlet => h; apply le_Ep => v _; apply h. qed.

op chance_from ['s 'o] (ok : 's -> bool) (ending : 's -> 'o distr) (e : 'o -> bool) (p : ('s, 'o) place) : xreal =
  if allowed ok p then Ep (onward ending p) (fun v => (e v)%xr) else oo.

abstract theory Of_types.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.
declare op x0 : input_type.

local module Started = { proc main() : output_type = { var v; v <@ P.main(x0); return v; } }.

(* A chance is at most what is expected at the start. `byehoare` reads a negative bound as 0, so the sign is asked
   for. *)
lemma expected &m (F : input_type -> xreal) (G : output_type -> xreal) (e : output_type -> bool) b :
  ehoare [P.main : F arg ==> G res] => 0%r <= b => F x0 = b%xr => (forall v, G v = (e v)%xr) =>
  Pr[P.main(x0) @ &m : e res] <= b.
proof.
move=> h ge start same; have -> : Pr[P.main(x0) @ &m : e res] = Pr[Started.main() @ &m : e res].
+ by byequiv => //; proc*; inline Started.main; wp; call (: true).
byehoare (: b%xr ==> (e res)%xr) => //; proc.
seq 1 : (G v); first by call h; skip => &hr; rewrite start.
by skip => &hr; rewrite same.
qed.
end section.

section.
declare module P <: Program.

(* A program that ends, and follows such a chain, has a mean of at most the potential at its start. *)
lemma mean_bound ['s] &m x (start : input_type -> 's) step ok rank u (f : output_type -> real) :
  (forall F, covers step F => ehoare [P.main : F (At (start arg)) ==> F (Done res)]) => descends step ok rank u f =>
  Pr[P.main(x) @ &m : true] = 1%r => ok (start x) =>
  exists d, (forall e, Pr[P.main(x) @ &m : e res] = mu d e) /\ hasE d f /\ Distr.E d f <= u (start x).
proof.
move=> follow each ends first_ok; have [ending all] := has_ending _ _ _ _ _ each.
have [_ mean] := all _ first_ok; exists (ending (start x)); split=> //.
have le : forall e, Pr[P.main(x) @ &m : e res] <= mu (ending (start x)) e.
+ move=> e; apply (expected P x &m (fun y => chance_from ok ending e (At (start y))) (fun v => chance_from ok ending e (Done v)) e).
  + apply (follow (chance_from ok ending e)); rewrite /covers => s; rewrite {2}/chance_from /=.
    case: (ok s) => [h|_]; last by rewrite xlexoo.
    have [-> _] := all s h; rewrite Ep_dlet; apply le_Ep => p inside; rewrite /chance_from.
    by have := each s h; rewrite /falls => -[_ [/(_ p inside) + _]]; clear inside; case: p => [w /= [-> _]|v _].
  + exact ge0_mu.
  + by rewrite /chance_from /= first_ok /= Ep_mu.
  by move=> v; rewrite /chance_from /= Ep_dunit.
by move=> e; have := le (predC e); have := le e; rewrite mu_not /predC Pr[mu_not] ends; smt(le1_mu).
qed.
end section.
end Of_types.

(* Such a mean bounds a chance, *)
lemma chance_bound ['o] (d : 'o distr) (e : 'o -> bool) (f : 'o -> real) b :
  hasE d f /\ Distr.E d f <= b => (forall v, f v = if e v then 1%r else 0%r) => mu d e <= b.
proof. by move=> [_ le] /fun_ext same; move: le; rewrite same expC_cond. qed.

(* a series from above, *)
lemma series_above ['o] (d : 'o distr) (p f g : 'o -> real) b : hasE d g /\ Distr.E d g <= b => (forall v, g v = f v) =>
  (forall v, p v = mu1 d v) => summable (fun v => f v * p v) /\ RealSeries.sum (fun v => f v * p v) <= b.
proof. by move=> + /fun_ext <- /fun_ext ->. qed.

(* and from below. *)
lemma series_below ['o] (d : 'o distr) (p f g : 'o -> real) b : hasE d g /\ Distr.E d g <= 1%r - b =>
  (forall v, g v = 1%r - f v) => (forall v, p v = mu1 d v) => mu d (fun _ => true) = 1%r =>
  summable (fun v => f v * p v) /\ b <= RealSeries.sum (fun v => f v * p v).
proof.
move=> [has le] same /fun_ext -> whole; have -> : f = fun v => 1%r - g v by apply fun_ext => v /#.
split; first by apply: eq_summable (summableD _ _ (hasEC d 1%r) (summableN _ has)) => v /=; ring.
by have := expB d (fun _ => 1%r) g (hasEC d 1%r) has; rewrite expC /predT whole {1}/Distr.E /= => -> /#.
qed.
end Rounds.
