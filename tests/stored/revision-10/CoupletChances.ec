(* From a potential to a statement about chances. *)
require AllCore Distr StdOrder Xreal.
require import CoupletPotentials.

theory Chances.
import AllCore Distr StdOrder Xreal Potentials.

abstract theory Of_types.
type input_type, output_type.
module type Program = { proc main(x : input_type) : output_type }.

section.
declare module P <: Program.
declare op x0 : input_type.

local module Started = { proc main() : output_type = { var v; v <@ P.main(x0); return v; } }.

(* A chance is at most the potential at the start. `byehoare` reads a negative bound as 0, so the sign is asked
   for. *)
lemma chance_bound &m (i : input_type -> bool) (e ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 => 0%r <= b =>
  (forall v, e v => 1%r <= f v) => Pr[P.main(x0) @ &m : e res] <= b.
proof.
move=> h i0 ge le; have -> : Pr[P.main(x0) @ &m : e res] = Pr[Started.main() @ &m : e res].
+ by byequiv => //; proc*; inline Started.main; wp; call (: true).
byehoare (: b%xr ==> (e res)%xr) => //; proc.
seq 1 : (provided (ok v) (f v)); first by call h; skip => &hr; rewrite providedE i0.
by skip => &hr; rewrite providedE; case: (ok v{hr}) => //= /#.
qed.

(* So is the gap between the chances of two events. *)
lemma distance_bound &m (i : input_type -> bool) (l r ok : output_type -> bool) f b :
  ehoare [P.main : provided (i arg) b ==> provided (ok res) (f res)] => i x0 => 0%r <= b =>
  (forall v, l v <> r v => 1%r <= f v) => `|Pr[P.main(x0) @ &m : l res] - Pr[P.main(x0) @ &m : r res]| <= b.
proof.
move=> h i0 ge le; suff : forall (p q : output_type -> bool), (forall v, p v <> q v => 1%r <= f v) =>
  Pr[P.main(x0) @ &m : p res] <= Pr[P.main(x0) @ &m : q res] + b by move=> ^ /(_ l r) + /(_ r l); smt().
move=> p q pq; rewrite Pr[mu_split (q res)]; apply RealOrder.ler_add; first by rewrite Pr[mu_sub].
by apply (chance_bound &m i (fun v => p v /\ !q v) ok f b) => // /#.
qed.

(* A program that ends, and makes no event more likely than d does, has the law d. *)
lemma exact_law &m (d : input_type -> output_type distr) :
  (forall e b, ehoare [P.main : provided (mu (d arg) e = b) b ==> provided true (if e res then 1%r else 0%r)]) =>
  Pr[P.main(x0) @ &m : true] = 1%r => forall e, Pr[P.main(x0) @ &m : e res] = mu (d x0) e.
proof.
move=> h ll e; have le : forall e, Pr[P.main(x0) @ &m : e res] <= mu (d x0) e.
+ move=> p; pose b := mu (d x0) p.
  by apply (chance_bound &m (fun x => mu (d x) p = b) p (fun _ => true) (fun v => if p v then 1%r else 0%r) b (h p b)) => // /#.
by have := le (predC e); rewrite mu_not /predC Pr[mu_not] ll; smt(le1_mu).
qed.
end section.
end Of_types.

(* Moves a bound to an equal chance, *)
lemma chance_via (p q b : real) : p = q => q <= b => p <= b.
proof. by move=> ->. qed.

(* and to two. *)
lemma distance_via (p q r s b : real) : p = q => r = s => `|q - s| <= b => `|p - r| <= b.
proof. by move=> -> ->. qed.
end Chances.
