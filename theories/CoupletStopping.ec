(* Optional stopping: potentials of any sign, along a chain with any number of rounds. Each rule builds from such a
   potential some that are never negative, which are all that `ehoare` knows. *)
require AllCore List Distr RealSeries StdOrder Xreal.
require import CoupletMeans CoupletSteps CoupletPotentials CoupletLaws CoupletRounds CoupletAverages.

theory Stopping.
import AllCore List Distr RealSeries StdOrder Xreal Means Steps Potentials Rounds Averages.

(* d leads to places that are ok and good. The mean of w is at most r, if it exists or w is not negative. *)
op [opaque] tends ['s 'o] (ok : 's -> bool) (good : ('s, 'o) place -> bool) w (d : ('s, 'o) place distr) (r : real) : bool =
  is_lossless d /\ (forall p, p \in d => allowed ok p /\ good p) /\
  (hasE d w \/ (forall p, p \in d => 0%r <= w p) => at_most d w r).

(* The same claim from a stop, with its parts written out: the guard b, a round c, and what follows the loop. *)
lemma tends_from ['s 'o] (known b : bool) (c e : ('s, 'o) place distr) (q : real) ok good w d r :
  d = (if b then c else e) => r = q => (b /\ known => tends ok good w c q) => (!b /\ known => tends ok good w e q) =>
  known => tends ok good w d r.
proof. by move=> -> ->; case: b. qed.

(* It holds by way of the mean q, *)
lemma tends_block ['s 'o] (q : real) ok good w (d : ('s, 'o) place distr) r : q <= r => tends ok good w d q => tends ok good w d r.
proof. by rewrite /tends => le [-> [each mean]] /=; split=> // /mean [has low]; split=> //; exact (RealOrder.ler_trans _ _ _ low le). qed.

(* at a place, *)
lemma tends_place ['s 'o] ok good w (p : ('s, 'o) place) r : w p <= r => good p => allowed ok p => tends ok good w (dunit p) r.
proof.
move=> le g a; rewrite /tends; split; first exact dunit_ll.
by split=> [q /supp_dunit -> // | _]; rewrite /at_most exp_dunit le hasE_finite 1:finite_dunit.
qed.

(* through a choice, *)
lemma tends_if ['s 'o] (b : bool) ok good w (c d : ('s, 'o) place distr) r q :
  (b => tends ok good w c r) => (!b => tends ok good w d q) => tends ok good w (if b then c else d) (if b then r else q).
proof. by case: b. qed.

op [opaque] tends_after ['a 's 'o] ok good w (d : 'a distr) (c : 'a -> ('s, 'o) place distr) r : bool =
  is_lossless d => tends ok good w (dlet d c) r.

(* and through a draw that is proper, *)
lemma tends_proper ['a 's 'o] ok good w (d : 'a distr) (c : 'a -> ('s, 'o) place distr) r :
  is_lossless d => tends_after ok good w d c r => tends ok good w (dlet d c) r.
proof. by rewrite /tends_after => ->. qed.

(* with any number of values, *)
lemma tends_average ['a 's 'o] (d : 'a distr) (g : 'a -> real) ok good w (c : 'a -> ('s, 'o) place distr) r :
  has_average d g r => (forall x, x \in d => tends ok good w (c x) (g x)) => tends_after ok good w d c r.
proof.
rewrite /has_average /tends_after /tends => -[outer <-] each ll; split; first by apply dlet_ll => // x /each.
split=> [p /supp_dlet [x [/each [_ [all _]]]] | either]; first exact all.
have has : hasE (dlet d c) w.
+ case: either => // sign; apply (exists_by_sign d c g w outer) => x inside.
  have here : forall p, p \in c x => 0%r <= w p by move=> p h; apply sign; apply supp_dlet; exists x.
  by have [_ [_ ->]] := each x inside; first by right.
split=> //; apply through_draw => // x inside; have [_ [_ mean]] := each x inside.
by have [] := mean _; first by left; exact (inner_exists d c w x has inside).
qed.

(* or finitely many. *)
lemma tends_draw ['a 's 'o] (d : 'a distr) (g : 'a -> real) ok good w (c : 'a -> ('s, 'o) place distr) r :
  has_mean d g r => (forall x, x \in d => tends ok good w (c x) (g x)) => tends_after ok good w d c r.
proof. by rewrite /has_mean => -[/hasE_finite h eq]; apply tends_average; rewrite /has_average h. qed.

op square (x : real) : real = x * x.
op larger (a b : real) : real = if a < b then b else a.
op anywhere ['a] (p : 'a) : bool = true.
op nothing ['a] (v : 'a) : real = 0%r.

(* The first of two numbers is at most the larger, *)
lemma larger_first (a b : real) : a <= larger a b.
proof. by rewrite /larger /#. qed.

(* and so is the second. *)
lemma larger_second (a b : real) : b <= larger a b.
proof. by rewrite /larger /#. qed.

(* A size is within a limit that is at least that size, *)
lemma size_first (a b : real) : `|a| <= larger `|a| b + 1%r.
proof. by rewrite /larger /#. qed.

(* or at least a bound on it, *)
lemma size_within (c a b : real) : c <= b => `|a| <= c => `|a| <= b + 1%r.
proof. smt(). qed.

(* or on that of its complement. *)
lemma size_reversed (c a b : real) : c <= b => `|1%r - a| <= c => `|a| <= b + 1%r.
proof. smt(). qed.

(* No step raises the limit b, and what is measured at the end is within it. *)
op inside ['s 'o] (limit : 's -> real) (f : 'o -> real) (b : real) (p : ('s, 'o) place) : bool =
  with p = At t => limit t <= b
  with p = Done v => `|f v| <= b + 1%r.

(* No step raises the mean of the potential: where it stays within a limit, *)
op stays ['s 'o] (step : 's -> ('s, 'o) place distr) ok limit u f : bool =
  forall s, ok s => tends ok (inside limit f (limit s)) (worth u f) (step s) (u s).

(* and where nothing is known of its size. *)
op drifts ['s 'o] (step : 's -> ('s, 'o) place distr) ok u f : bool =
  forall s, ok s => tends ok anywhere (worth u f) (step s) (u s).

(* The square of a step's move has a mean of at most the limit, which no step raises. *)
op moves ['s 'o] (step : 's -> ('s, 'o) place distr) ok (limit u : 's -> real) f : bool =
  forall s, ok s => tends anywhere (allowed (fun t => limit t <= limit s)) (fun p => square (worth u f p - u s)) (step s) (limit s).

op [opaque] counted ['s 'o] (b : bool) good w (d : ('s, 'o) place distr) (r : real) : bool =
  if b then tends anywhere anywhere w d (r - 1%r) else tends anywhere good w d r.

(* A round lowers the mean of r by 1. Any other step lowers the order, and does not raise that mean. *)
op counts ['s 'o] (step : 's -> ('s, 'o) place distr) ok (running : 's -> bool) (order : 's -> int) (r : 's -> real) : bool =
  forall s, ok s => counted (running s) (allowed (fun t => order t < order s)) (worth r nothing) (step s) (r s).

(* That claim from a stop, with its parts written out. *)
lemma counted_from ['s 'o] (known b : bool) (c e : ('s, 'o) place distr) (q : real) a good w d r :
  a = b => d = (if b then c else e) => r = q => (b /\ known => tends anywhere anywhere w c (q - 1%r)) =>
  (!b /\ known => tends anywhere good w e q) => known => counted a good w d r.
proof. by rewrite /counted => -> -> ->; case: b. qed.

(* d is the law of a chain's result, as far as potentials that are never negative can tell. *)
op obeys ['s 'o] (step : 's -> ('s, 'o) place distr) (s0 : 's) (d : 'o distr) : bool =
  is_lossless d /\ forall ok (w : ('s, 'o) place -> real), (forall p, 0%r <= w p) => ok s0 =>
    (forall s, ok s => (forall p, p \in step s => allowed ok p) /\ at_most (step s) w (w (At s))) =>
    at_most d (fun v => w (Done v)) (w (At s0)).

(* A potential that stays within a limit is an ordinary one, once that is added to it. *)
lemma by_values ['s 'o] (step : 's -> ('s, 'o) place distr) ok limit u f s0 d : obeys step s0 d => ok s0 =>
  (forall s, ok s => `|u s| <= limit s + 1%r) => stays step ok limit u f => at_most d f (u s0).
proof.
move=> [ll obey] start small each; pose b := limit s0 + 1%r.
have [/= has le] := obey (fun s => ok s /\ limit s <= limit s0) (fun p => `|worth u f p + b|) _ _ _ => //=; first smt().
+ move=> s [h low]; have := each s h; rewrite /tends => -[whole [next mean]].
  have within : forall p, p \in step s => `|worth u f p| <= b by move=> p /next; case: p => /= /#.
  split; first by move=> p /next; case: p => /= /#.
  have falls := mean _; first by left; apply (dominated _ _ (fun _ => b)); [exact hasEC | smt()].
  by apply (weaken _ _ _ _ _ (line 1%r b _ _ _ whole RealOrder.ler01 falls)); smt().
have shifted : at_most d (fun v => f v + b) `|u s0 + b|.
+ have exist : hasE d (fun v => f v + b) by apply (dominated _ _ _ has) => /#.
  by split=> //; apply (RealOrder.ler_trans _ _ _ _ le); apply ler_exp => // /#.
have /= := line 1%r (-b) _ _ _ ll _ shifted => //; have -> : `|u s0 + b| - b = u s0 by smt().
by have -> // : (fun v => f v + b - b) = f by apply fun_ext => v; ring.
qed.

(* A budget that is never negative, is 0 at the end, and loses 1 on average in each step. *)
op pays ['s 'o] (step : 's -> ('s, 'o) place distr) ok (budget : 's -> real) : bool =
  (forall s, 0%r <= budget s) /\ forall s, ok s => at_most (step s) (worth budget nothing) (budget s - 1%r).

(* The rounds give one, since only a few steps in a row are not rounds. *)
lemma has_budget ['s 'o] (step : 's -> ('s, 'o) place distr) ok running order r (n : int) :
  (forall s, 0 <= order s < n) => (forall s, ok s => 0%r <= r s) => (forall s, ok s => forall p, p \in step s => allowed ok p) =>
  counts step ok running order r => exists budget, pays step ok budget.
proof.
move=> few sign kept each; exists (fun s => n%r * `|r s| + (order s + 1)%r); split=> s /=; first by have := few s; smt().
move=> h; have [o0 o1] := few s; have ge : forall p, p \in step s => 0%r <= worth r nothing p by move=> p /(kept s h); case: p => /= /#.
have same : forall p, p \in step s => worth (fun s => n%r * `|r s| + (order s + 1)%r) nothing p
    = n%r * worth r nothing p + worth (fun s => (order s + 1)%r) nothing p.
+ by move=> p /ge; case: p => //= t /RealOrder.ger0_norm ->.
have n0 : 0%r <= n%r by smt().
have scaled : forall p, p \in step s => 0%r <= n%r * worth r nothing p by move=> p /ge; exact RealOrder.mulr_ge0.
rewrite RealOrder.ger0_norm 1:sign //; have := each s h; rewrite /counted /tends; case: (running s) => _ [ll [next /(_ _)]]; 1,3: by right.
+ move/(line n%r n%r _ _ _ ll n0)/weaken; apply=> [p inside /=|]; last smt().
  by rewrite same //; have := scaled p inside; move: (n%r * _) => x; clear inside; case: p => /= /#.
move/(line n%r (order s)%r _ _ _ ll n0)/weaken; apply=> [p inside /=|]; last smt().
by rewrite same //; have := next p inside; have := scaled p inside; move: (n%r * _) => x; clear inside; case: p => /= /#.
qed.

(* If h lies under a rising parabola at each point, then h of the potential is an ordinary one, with the budget added
   to pay for the moves. *)
lemma gauged ['s 'o] (step : 's -> ('s, 'o) place distr) ok limit u f budget s0 d :
  obeys step s0 d => ok s0 => pays step ok budget => drifts step ok u f => moves step ok limit u f =>
  forall (h g : real -> real), (forall x y, 0%r <= h x /\ 0%r <= g x /\ h y <= h x + g x * (y - x) + square (y - x) + 1%r) =>
  at_most d (fun v => h (f v)) (h (u s0) + (`|limit s0| + 1%r) * budget s0).
proof.
move=> [_ obey] start [sign paid] drift moved h g gauge; pose c := `|limit s0| + 1%r; have c0 : 0%r <= c by smt().
have ge : forall p, 0%r <= h (worth u f p) + c * worth budget nothing p.
+ move=> p; apply RealOrder.addr_ge0; first by have [] := gauge (worth u f p) 0%r.
  by apply RealOrder.mulr_ge0 => //; case: p => //= t; exact sign.
have := obey (fun s => ok s /\ limit s <= limit s0) _ ge _ _; [done | | by rewrite /= /nothing].
move=> s [holds low] /=; have := drift s holds; have := moved s holds; rewrite /tends => -[_ [lower squares]] [ll [next mean]].
split; first by move=> p inside; have := next p inside; have := lower p inside; clear inside; case: p => /= /#.
have {squares} squares := squares _; first by right => p _; move: (worth u f p - u s) => x; rewrite /square /#.
have {mean} mean := mean _.
+ left; have [has _] := line 1%r (`|u s| + 1%r) _ _ _ ll _ squares => //; apply (dominated _ _ _ has) => p _ /=.
  have : `|worth u f p - u s| <= square (worth u f p - u s) + 1%r by move: (worth u f p - u s) => x; rewrite /square; clear; smt().
  by move: (square _) => x; clear; smt().
have [_ [g0 _]] := gauge (u s) 0%r.
have parts := add _ _ _ _ _ (add _ _ _ _ _ (line (g (u s)) (h (u s) - g (u s) * u s + 1%r) _ _ _ ll g0 mean) squares) (line c 0%r _ _ _ ll c0 (paid s holds)).
apply (weaken _ _ _ _ _ parts) => [p _ /=|].
+ rewrite ge /=; have [_ [_]] := gauge (u s) (worth u f p); rewrite RField.mulrBr.
  by move: (square _) (g (u s) * worth u f p) (g (u s) * u s) (c * _) => a b e k; clear; smt().
by rewrite RField.mulrBr; move: (g (u s) * u s) (c * budget s) => a b; rewrite /c; move: low; clear; smt().
qed.

op above (m x : real) : real = if 0%r < x + m then x + m else 0%r.

(* The square of the part above -m is such a function, *)
lemma above_gauge m x y : square (above m y) <= square (above m x) + 2%r * above m x * (y - x) + square (y - x).
proof.
have -> : square (above m x) + 2%r * above m x * (y - x) + square (y - x) = square (above m x + (y - x)) by rewrite /square; ring.
have : above m y = 0%r \/ 0%r <= above m y <= above m x + (y - x) by rewrite /above /#.
by move: (above m y) (above m x + _) => a b; rewrite /square; smt().
qed.

(* and lies over a line whose slope grows with m. *)
lemma above_line m x : 0%r <= m => 2%r * m * x + square m <= square (above m x).
proof.
move=> ge; rewrite /above; case: (0%r < x + m) => [_|/RealOrder.lerNgt low].
+ have -> : square (x + m) = 2%r * m * x + square m + square x by rewrite /square; ring.
  by rewrite RealOrder.ler_addl /square; clear; smt().
by have := RealOrder.ler_wpmul2l m ge _ _ low; have := RealOrder.mulr_ge0 m m ge ge; rewrite /square /#.
qed.

(* So small moves, over rounds that have a mean, are enough. *)
lemma by_moves ['s 'o] (step : 's -> ('s, 'o) place distr) ok running order r n limit u f s0 d : obeys step s0 d => ok s0 =>
  (forall s, 0 <= order s < n) => (forall s, ok s => 0%r <= r s) => counts step ok running order r =>
  drifts step ok u f => moves step ok limit u f => at_most d f (u s0).
proof.
move=> obey start few sign count drift moved; have [ll _] := obey.
have [budget paid] := has_budget step ok running order r n few sign _ count.
+ by move=> s /drift; rewrite /tends => -[_ [next _]] p /next.
have gauge := gauged step ok limit u f budget s0 d obey start paid drift moved; move: (_ * budget s0) gauge => k gauge.
have [size _] := gauge (fun (x : real) => `|x|) (fun _ => 0%r) _.
+ move=> x y /=; have : `|y - x| <= square (y - x) + 1%r by move: (y - x) => z; rewrite /square; clear; smt().
  by move: (square _) => z; clear; smt().
have has : hasE d f by apply (dominated _ _ _ size) => /#.
split=> //; suff : 2%r * (Distr.E d f - u s0) <= 0%r by smt().
apply (vanishing _ (square (u s0) + k)) => m ge.
have [/= upper le] := gauge (fun x => square (above m%r x)) (fun x => 2%r * above m%r x) _.
+ move=> x y /=; have := above_gauge m%r x y; have : 0%r <= above m%r x by rewrite /above /#.
  move: (square (above _ y)) (square (y - x)) (2%r * _ * (y - x)) => a b c; move: (above _ x) => e; rewrite /square; clear; smt().
have [lower _] := line (2%r * m%r) (square m%r) d f (Distr.E d f) ll _ _ => //; first smt().
have := ler_exp _ _ _ lower upper _; first by move=> v /=; apply above_line => /#.
rewrite (expD d (fun v => 2%r * m%r * f v) (fun _ => square m%r)) ?hasEZ ?hasEC // expC ll expZ /=.
have : square (above m%r (u s0)) <= square (u s0 + m%r) by rewrite /above; move: (u s0 + m%r) => y; rewrite /square; clear; smt().
by move: le; move: (square (above _ (u s0))) (Distr.E d f) (Distr.E d _) => a b c; rewrite /square; clear; smt().
qed.

(* Both conditions on the potential, at one stop, *)
op [opaque] steady ['s 'o] (step : 's -> ('s, 'o) place distr) ok (limit u : 's -> real) f s : bool =
  tends ok anywhere (worth u f) (step s) (u s) /\
  tends anywhere (allowed (fun t => limit t <= limit s)) (fun p => square (worth u f p - u s)) (step s) (limit s).

(* and at each. *)
op keeps_steady ['s 'o] (step : 's -> ('s, 'o) place distr) ok limit u f : bool = forall s, ok s => steady step ok limit u f s.

(* They are shown one by one, *)
lemma steady_by_squares ['s 'o] (known : bool) (step : 's -> ('s, 'o) place distr) ok (limit u : 's -> real) f s :
  (known => tends ok anywhere (worth u f) (step s) (u s)) =>
  (known => tends anywhere (allowed (fun t => limit t <= limit s)) (fun p => square (worth u f p - u s)) (step s) (limit s)) =>
  known => steady step ok limit u f s.
proof. by move=> a b h; rewrite /steady a // b. qed.

(* or at once, where no move is larger than c. *)
lemma steady_by_steps ['s 'o] (c : real) (known : bool) (step : 's -> ('s, 'o) place distr) ok (limit u : 's -> real) f s :
  limit s = c * c =>
  (known => tends ok (fun p => `|worth u f p - u s| <= c /\ allowed (fun t => limit t <= limit s) p) (worth u f) (step s) (u s)) =>
  known => steady step ok limit u f s.
proof.
move=> eq each /each; rewrite /steady /tends; beta => -[ll [next mean]]; split; first by split=> //; split=> // p /next.
split=> //; split=> [p /next [_ [_ ->]] | _]; first by case: p.
apply (weaken (fun _ => limit s) (limit s)) => //; first by rewrite /at_most hasEC expC ll.
by move=> p /next [_ [+ _]] /=; rewrite eq /square; move: (worth u f p - u s) => x; clear; smt().
qed.

(* The rule on moves, in that form. *)
lemma by_steadiness ['s 'o] (step : 's -> ('s, 'o) place distr) ok running order r n limit u f s0 d : obeys step s0 d => ok s0 =>
  (forall s, 0 <= order s < n) => (forall s, ok s => 0%r <= r s) => counts step ok running order r =>
  keeps_steady step ok limit u f => at_most d f (u s0).
proof.
move=> obey start few sign count each.
by apply (by_moves step ok running order r n limit u f s0 d obey start few sign count) => s /each; rewrite /steady => -[].
qed.

abstract theory Of_types.
type input_type, output_type.
clone Laws.Of_types as Its_laws with type input_type <- input_type, type output_type <- output_type.

(* A program that ends, and follows a chain, has a law that obeys it. *)
lemma has_law ['s] (P <: Its_laws.Program) &m x (start : input_type -> 's) step :
  (forall F, covers step F => ehoare [P.main : F (At (start arg)) ==> F (Done res)]) => Pr[P.main(x) @ &m : true] = 1%r =>
  exists d, (forall e, Pr[P.main(x) @ &m : e res] = mu d e) /\ obeys step (start x) d.
proof.
move=> follow ends.
have bound : forall ok (w : ('s, output_type) place -> real), (forall p, 0%r <= w p) => ok (start x) =>
    (forall s, ok s => (forall p, p \in step s => allowed ok p) /\ at_most (step s) w (w (At s))) =>
    exists d, (forall e, Pr[P.main(x) @ &m : e res] = mu d e) /\ at_most d (fun v => w (Done v)) (w (At (start x))).
+ move=> ok w sign first_ok each.
  apply (Its_laws.mean_bound P &m x (fun y => y = x) (fun _ => true) (fun v => w (Done v))) => //=; 2,3: smt().
  conseq (: provided (allowed ok (At<:'s, output_type> (start arg))) (w (At<:'s, output_type> (start arg))) ==>
    provided (allowed ok (Done<:'s, output_type> res)) (w (Done<:'s, output_type> res))).
  + by move=> &hr; rewrite !providedE; case: (arg{hr} = x) => [-> /=|]; rewrite ?first_ok ?xlexoo.
  + by move=> &hr; apply xle_cxr_r.
  apply (follow (fun p => provided (allowed ok p) (w p))).
  rewrite /covers => s /=; rewrite (providedE (ok s)); case: (ok s) => [/each [next mean]|_]; last by rewrite xlexoo.
  rewrite (eq_Ep _ _ (fun p => (w p)%xr)); first by move=> p /next h /=; rewrite providedE h.
  by apply to_extended => // p _; exact sign.
have [d [chances _]] := bound (fun _ => true) (fun _ => 0%r) _ _ _ => //.
+ by move=> s _; rewrite /at_most hasEC expC /= => -[].
exists d; split=> //; split; first by rewrite /is_lossless -chances.
move=> ok w sign first_ok each; have [c [same]] := bound ok w sign first_ok each.
by have -> // : c = d by apply eq_distr => v; rewrite -same -chances.
qed.
end Of_types.
end Stopping.
