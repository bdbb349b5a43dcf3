(* Deferred decisions: a client that touches a table one cell at a time cannot tell whether a cell was drawn with the
   table, or when it was first read. *)
require AllCore List CoreMap SmtMap Distr.
require import CoupletArrays CoupletCompounds CoupletCells CoupletRuns CoupletViews.

theory Deferral.
import AllCore List CoreMap Distr.

(* The array a, once the cells js have been drawn again. *)
op [smt_opaque] redrawn ['a] (d : int -> 'a distr) (js : int list) (a : (int, 'a) map) : (int, 'a) map distr =
  with js = [] => dunit a
  with js = j :: rest => dlet (d j) (fun (v : 'a) => redrawn d rest a.[j <- v]).

op without (i : int) (js : int list) : int list = filter (fun j => j <> i) js.

lemma mem_without i j js : j \in without i js <=> j <> i /\ j \in js.
proof. by rewrite /without mem_filter. qed.

lemma redrawn_lossless ['a] (d : int -> 'a distr) js : (forall j, is_lossless (d j)) => forall a, is_lossless (redrawn d js a).
proof. by move=> whole; elim: js => /= [|j js ih] a; [exact dunit_ll | apply dlet_ll => [|v _]; [exact whole | exact ih]]. qed.

(* The other cells stay, *)
lemma others_stay ['a] (d : int -> 'a distr) i js : !i \in js => forall a b, b \in redrawn d js a => b.[i] = a.[i].
proof.
elim: js => /= [a b /supp_dunit -> //|j js ih /negb_or [other /ih stay] a b /supp_dlet [v [_ /= /stay ->]]].
by rewrite SmtMap.get_setE other.
qed.

(* and only they matter. *)
lemma others_matter ['a] (d : int -> 'a distr) js : forall (a b : (int, 'a) map),
  (forall j, !j \in js => a.[j] = b.[j]) => redrawn d js a = redrawn d js b.
proof.
elim: js => /= [a b /SmtMap.map_eqP -> //|i js ih a b same]; apply eq_dlet => // v /=; apply ih => j out.
by rewrite !SmtMap.get_setE; case: (j = i) => // other; apply same; rewrite other.
qed.

(* A cell that is then written need not be drawn. *)
lemma overwritten ['a] (d : int -> 'a distr) i x js : (forall j, is_lossless (d j)) => forall a,
  dmap (redrawn d js a) (fun (b : (int, 'a) map) => b.[i <- x]) = redrawn d (without i js) a.[i <- x].
proof.
move=> whole; elim: js => [|j js ih] a; first by rewrite /without /= dmap_dunit.
rewrite /without /= -/(without i js) dmap_dlet /=; case: (j = i) => [->|other] /=.
+ rewrite -(dlet_cst (d i) (redrawn d (without i js) a.[i <- x]) (whole i)); apply eq_dlet => // v /=.
  by rewrite ih; congr; apply SmtMap.map_eqP => k; rewrite !SmtMap.get_setE; case: (k = i).
apply eq_dlet => // v /=; rewrite ih; congr; apply SmtMap.map_eqP => k; rewrite !SmtMap.get_setE.
by move: other; clear; smt().
qed.

(* Any cell may be drawn first. *)
lemma drawn_first ['a] (d : int -> 'a distr) i js : (forall j, is_lossless (d j)) => i \in js => forall a,
  redrawn d js a = dlet (d i) (fun v => redrawn d (without i js) a.[i <- v]).
proof.
move=> whole; elim: js => // j js ih; rewrite /without /= -/(without i js); case: (j = i) => [->|other] /=.
+ move=> a; case: (i \in js) => [/ih first_|out]; last first.
  + by have -> : without i js = js by apply/all_filterP/allP => k inside /=; apply: contraL inside => ->.
  rewrite -(dlet_cst (d i) (dlet (d i) (fun v => redrawn d (without i js) a.[i <- v])) (whole i)).
  apply eq_dlet => // u /=; rewrite first_; apply eq_dlet => // v /=; congr.
  by apply SmtMap.map_eqP => k; rewrite !SmtMap.get_setE; case: (k = i).
rewrite (eq_sym i) other /= => /ih first_ a; rewrite dlet_swap; apply eq_dlet => // u /=.
rewrite first_; apply eq_dlet => // v /=; congr; apply SmtMap.map_eqP => k; rewrite !SmtMap.get_setE.
by move: other; clear; smt().
qed.

(* A table is a blank array whose cells are drawn one by one. *)
lemma each_redrawn ['a] (blank : 'a) lo hi (d : int -> 'a distr) : (forall j, is_lossless (d j)) =>
  Compounds.each blank lo hi d = redrawn d (range lo (hi + 1)) (cst blank).
proof.
move=> whole; have again : forall js, (forall j, j \in js => lo <= j <= hi) =>
  dlet (Compounds.each blank lo hi d) (fun a => redrawn d js a) = Compounds.each blank lo hi d.
+ elim=> /= [|i js ih inside]; first exact dlet_d_unit.
  rewrite -{2}ih; first by move=> j held; apply inside; right.
  rewrite {2}(Cells.drawn_again blank lo hi i d _ (whole i)); first exact inside.
  by rewrite dlet_swap dlet_dlet; apply eq_dlet => // v /=; rewrite dlet_dmap.
rewrite -(again (range lo (hi + 1))); first by move=> j /mem_range; clear; smt().
rewrite -(dlet_cst (Compounds.each blank lo hi d) (redrawn d (range lo (hi + 1)) (cst blank))).
+ by apply Cells.each_lossless => j _; exact whole.
apply in_eq_dlet => a; rewrite (Cells.each_support blank lo hi d a (fun j => a.[j] \in d j)) //= => held.
apply others_matter => j; rewrite mem_range SmtMap.cstE ltzS => out.
by have := held j; rewrite out.
qed.

abstract theory Of_types.
type cell_type, input_type, output_type.

module type Table = {
  proc fill(blank : cell_type, lo hi : int) : unit
  proc redraw(i : int) : unit
  proc write(i : int, v : cell_type) : unit
  proc read(i : int) : cell_type
}.
module type Client (T : Table) = { proc main(x : input_type) : output_type }.
module type Program = { proc main(x : input_type) : output_type }.

module State = {
  var law : int -> cell_type distr
  var cells : (int, cell_type) map
  var fresh : (int, bool) map
  var due : int list
}.

module Eager : Table = {
  proc fill(blank : cell_type, lo hi : int) = { State.cells <$ Compounds.each blank lo hi State.law; }
  proc redraw(i : int) = { var v; v <$ State.law i; State.cells.[i] <- v; }
  proc write(i : int, v : cell_type) = { State.cells.[i] <- v; }
  proc read(i : int) = { return State.cells.[i]; }
}.

module Lazy : Table = {
  proc fill(blank : cell_type, lo hi : int) = { State.fresh <- Arrays.cells false lo hi (fun _ => true); State.cells <- cst blank; }
  proc redraw(i : int) = { State.fresh.[i] <- true; }
  proc write(i : int, v : cell_type) = { State.fresh.[i] <- false; State.cells.[i] <- v; }
  proc read(i : int) = {
    var v;
    if (State.fresh.[i]) { State.fresh.[i] <- false; v <$ State.law i; State.cells.[i] <- v; }
    return State.cells.[i];
  }
}.

section.
declare module C <: Client {-State}.

(* Draws are moved in any state, so there the law must be proper whatever it is. *)
local op [opaque] sure (d : int -> cell_type distr) : int -> cell_type distr =
  if forall j, is_lossless (d j) then d else fun _ => dunit witness.

local lemma sure_lossless d j : is_lossless (sure d j).
proof. by rewrite /sure; case: (forall j, is_lossless (d j)) => [/(_ j)|_]; last exact dunit_ll. qed.

local lemma sure_same d : (forall j, is_lossless (d j)) => sure d = d.
proof. by rewrite /sure; case: (forall j, is_lossless (d j)). qed.

(* The two tables again, each with a list of the cells that nobody has seen. *)
local module Early : Table = {
  proc fill(blank : cell_type, lo hi : int) = {
    State.due <- range lo (hi + 1); State.cells <$ redrawn (sure State.law) State.due (cst blank);
  }
  proc redraw(i : int) = { var v; v <$ sure State.law i; State.cells.[i] <- v; State.due <- i :: without i State.due; }
  proc write(i : int, v : cell_type) = { State.cells.[i] <- v; State.due <- without i State.due; }
  proc read(i : int) = { State.due <- without i State.due; return State.cells.[i]; }
}.

local module Late : Table = {
  proc fill(blank : cell_type, lo hi : int) = { State.due <- range lo (hi + 1); State.cells <- cst blank; }
  proc redraw(i : int) = { State.due <- i :: without i State.due; }
  proc write = Early.write
  proc read(i : int) = {
    var v;
    if (i \in State.due) { v <$ sure State.law i; State.cells.[i] <- v; }
    State.due <- without i State.due;
    return State.cells.[i];
  }
}.

local module Unseen = { proc draw() = { State.cells <$ redrawn (sure State.law) State.due State.cells; } }.

(* Each operation lets the draw of those cells pass. *)
local lemma past_fill : eager [Unseen.draw();, Early.fill ~ Late.fill, Unseen.draw(); :
  ={blank, lo, hi} /\ ={State.law, State.cells, State.due} ==> ={res} /\ ={State.law, State.cells, State.due}].
proof.
eager proc; inline *; rnd; wp; rnd{1}; skip => |> &2.
by apply redrawn_lossless; exact sure_lossless.
qed.

local lemma past_write : eager [Unseen.draw();, Early.write ~ Late.write, Unseen.draw(); :
  ={i, v} /\ ={State.law, State.cells, State.due} ==> ={res} /\ ={State.law, State.cells, State.due}].
proof.
eager proc; inline *; swap{2} 2 -1; swap{1} 3 -1.
transitivity{1} { State.cells <$ dmap (redrawn (sure State.law) State.due State.cells) (fun (b : (int, cell_type) map) => b.[i <- v]);
                  State.due <- without i State.due; }
  (={i, v, State.law, State.cells, State.due} ==> ={State.law, State.cells, State.due})
  (={i, v, State.law, State.cells, State.due} ==> ={State.law, State.cells, State.due}); [smt() | done | |].
+ by swap{1} 2 1; wp 2 1; rnd : *0 *0; skip => |> &2; rewrite dmap_id.
by auto => |> &2; rewrite overwritten //; exact sure_lossless.
qed.

local lemma past_redraw : eager [Unseen.draw();, Early.redraw ~ Late.redraw, Unseen.draw(); :
  ={arg} /\ ={State.law, State.cells, State.due} ==> ={res} /\ ={State.law, State.cells, State.due}].
proof.
eager proc; inline *; swap{1} 2 -1; sp 0 1; wp 3 1; rnd : *0 *0; skip => &1 &2 [due] |>; rewrite dmap_id.
pose late := dlet _ _; pose early := dlet _ _; suff -> : early = late by done.
by apply eq_dlet => // v /=; apply overwritten; exact sure_lossless.
qed.

local lemma past_read : eager [Unseen.draw();, Early.read ~ Late.read, Unseen.draw(); :
  ={arg} /\ ={State.law, State.cells, State.due} ==> ={res} /\ ={State.law, State.cells, State.due}].
proof.
eager proc; inline *; if{2}; last first.
+ auto => |> &2 out; have -> : without i{2} State.due{2} = State.due{2}.
  + by apply/all_filterP/allP => k inside /=; apply: contraL inside => ->.
  by move=> |> b; exact (others_stay _ _ _ out).
transitivity{2} { v <$ sure State.law i; State.cells <$ redrawn (sure State.law) (without i State.due) State.cells.[i <- v]; }
  (={i, State.law, State.cells, State.due} /\ (i \in State.due){2}
    ==> ={State.law, State.cells} /\ result{1} = State.cells{2}.[i{2}] /\ State.due{1} = without i{2} State.due{2})
  (={i, State.law, State.cells, State.due}
    ==> ={State.law, State.cells} /\ result{2} = State.cells{1}.[i{1}] /\ State.due{2} = without i{1} State.due{1}); [smt() | done | |].
+ wp; conseq (: _ ==> ={State.cells}) => //; rnd : *0 *0; skip => |> &2 inside.
  pose late := dlet _ _; pose early := dmap _ _; suff -> : early = late by done.
  rewrite /early dmap_id (drawn_first (sure State.law{2}) i{2}) //; first exact sure_lossless.
  by apply eq_dlet => // v /=; rewrite dmap_id.
auto => |> &2 v _ b drawn.
by rewrite (others_stay _ i{2} _ _ _ _ drawn) // mem_without.
qed.

(* So does the client. In r2025.11 this tactic first takes (h : Unseen.draw(); ~ Unseen.draw(); : I ==> I), for its I. *)
local lemma past_client : eager [Unseen.draw();, C(Early).main ~ C(Late).main, Unseen.draw(); :
  ={arg, glob C} /\ ={State.law, State.cells, State.due} ==> ={res, glob C} /\ ={State.law, State.cells, State.due}].
proof.
eager proc (={State.law, State.cells, State.due}) => //; try by sim.
+ exact past_fill.
+ exact past_redraw.
+ exact past_write.
exact past_read.
qed.

local module Run (T : Table) = {
  proc main(d : int -> cell_type distr, x : input_type) = {
    var r;
    State.law <- d; State.cells <- witness; State.fresh <- cst false; State.due <- [];
    r <@ C(T).main(x);
    return r;
  }
}.

local equiv eager_early : Run(Eager).main ~ Run(Early).main : ={arg, glob C} /\ (forall j, is_lossless (d{1} j)) ==> ={res}.
proof.
proc; call (: ={State.law, State.cells} /\ forall j, is_lossless (State.law{1} j)); last by auto.
+ by proc; auto => |> &2 whole; rewrite sure_same // each_redrawn.
+ by proc; auto => |> &2 whole; rewrite sure_same.
+ by proc; auto.
by proc; auto.
qed.

local equiv early_late : Run(Early).main ~ Run(Late).main : ={arg, glob C} ==> ={res}.
proof.
proc; seq 4 4 : (={x, glob C, State.law, State.cells, State.due} /\ State.due{1} = []); first by auto.
transitivity{1} { Unseen.draw(); r <@ C(Early).main(x); }
  (={x, glob C, State.law, State.cells, State.due} /\ State.due{1} = [] ==> ={r})
  (={x, glob C, State.law, State.cells, State.due} ==> ={r}); [smt() | done | |].
+ seq 0 1 : (={x, glob C, State.law, State.cells, State.due}); last by sim.
  by inline *; auto => |> &2; split=> [|_ b /supp_dunit]; first exact dunit_ll.
transitivity{1} { r <@ C(Late).main(x); Unseen.draw(); }
  (={x, glob C, State.law, State.cells, State.due} ==> ={r})
  (={x, glob C, State.law, State.cells, State.due} ==> ={r}); [smt() | done | |].
+ by eager call past_client; auto.
seq 1 1 : (={r}); first by sim.
by inline *; auto => |> &1; apply redrawn_lossless; exact sure_lossless.
qed.

local equiv late_lazy : Run(Late).main ~ Run(Lazy).main : ={arg, glob C} /\ (forall j, is_lossless (d{1} j)) ==> ={res}.
proof.
proc; call (: ={State.law, State.cells} /\ sure State.law{1} = State.law{1} /\ forall j, State.fresh{2}.[j] = (j \in State.due{1})).
+ by proc; auto => |> &1 &2 _ _ j; rewrite /Arrays.cells SmtMap.offunE mem_range ltzS /=; case: (lo{2} <= j <= hi{2}).
+ by proc; auto => |> &1 &2 _ same j; rewrite SmtMap.get_setE mem_without same; case: (j = i{2}).
+ by proc; auto => |> &1 &2 _ same j; rewrite SmtMap.get_setE mem_without same; case: (j = i{2}).
+ proc; if; first by move=> |> &1 &2 _ ->.
  + by auto => |> &1 &2 -> same _ |> v _ j; rewrite SmtMap.get_setE mem_without same; case: (j = i{2}).
  by auto => |> &1 &2 _ same out j; rewrite mem_without same; case: (j = i{2}) => [->|]; rewrite ?out.
by auto => |> &2 /sure_same -> /= j; rewrite SmtMap.cstE.
qed.

(* P is the client with an eager table, and Q with a lazy one. `seen` hides the table, if they return it. *)
lemma same_results (P <: Program) (Q <: Program) (law_at : input_type -> int -> cell_type distr) (seen : output_type -> output_type) :
  equiv [P.main ~ C(Eager).main : ={arg} /\ State.law{2} = law_at arg{1} ==> seen res{1} = res{2}] =>
  equiv [Q.main ~ C(Lazy).main : ={arg} /\ State.law{2} = law_at arg{1} ==> seen res{1} = res{2}] =>
  equiv [P.main ~ Q.main : ={arg} /\ (forall j, is_lossless (law_at arg{1} j)) ==> seen res{1} = seen res{2}].
proof.
move=> written deferred.
transitivity Run(Eager).main (arg{2} = (law_at arg{1}, arg{1}) ==> seen res{1} = res{2})
  (arg{1} = (law_at arg{2}, arg{2}) /\ (forall j, is_lossless (d{1} j)) ==> res{1} = seen res{2}); [smt() | done | |].
+ by proc*; inline Run(Eager).main; wp; call written; auto.
transitivity Run(Early).main (={arg, glob C} /\ (forall j, is_lossless (d{1} j)) ==> ={res})
  (arg{1} = (law_at arg{2}, arg{2}) /\ (forall j, is_lossless (d{1} j)) ==> res{1} = seen res{2}); [smt() | done | exact eager_early |].
transitivity Run(Late).main (={arg, glob C} ==> ={res})
  (arg{1} = (law_at arg{2}, arg{2}) /\ (forall j, is_lossless (d{1} j)) ==> res{1} = seen res{2}); [smt() | done | exact early_late |].
transitivity Run(Lazy).main (={arg, glob C} /\ (forall j, is_lossless (d{1} j)) ==> ={res})
  (arg{1} = (law_at arg{2}, arg{2}) ==> res{1} = seen res{2}); [smt() | done | exact late_lazy |].
by symmetry; proc*; inline Run(Lazy).main; wp; call deferred; auto.
qed.
end section.

clone Runs.Of_types as Lawful with type input_type <- input_type, type output_type <- output_type.

(* So the two look alike, from any input at which the law is proper. *)
lemma look_alike (P <: Program) (Q <: Program) &m x (ok : input_type -> bool) (seen : output_type -> output_type) :
  equiv [P.main ~ Q.main : ={arg} /\ ok arg{1} ==> seen res{1} = seen res{2}] => ok x =>
  Views.alike seen (fun e => Pr[P.main(x) @ &m : e res]) (fun e => Pr[Q.main(x) @ &m : e res]).
proof.
move=> same proper; apply Views.by_chances; [exact (Lawful.has_law P &m x) | exact (Lawful.has_law Q &m x) |].
by move=> e /=; byequiv same => // &1 &2 ->.
qed.
end Of_types.
end Deferral.
