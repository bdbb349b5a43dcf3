(* There are n! permutations, so the masses of a random order are those of a distribution. *)
require AllCore List CoreMap SmtMap Distr StdOrder.
require import CoupletCounting CoupletFactorials CoupletArrays CoupletCompounds CoupletDecks.

theory Shuffles.
import AllCore List CoreMap Distr StdOrder Arrays Compounds.

(* The new largest value n goes into the cell p, and what was there into the cell n. *)
op put_in (n : int) (a : (int, int) map) (p : int) : (int, int) map = a.[n <- a.[p]].[p <- n].

(* That gives each permutation, *)
lemma put_in_onto (n : int) (b : (int, int) map) : 0 <= n =>
  permutation b (n + 1) <=> exists a p, permutation a n /\ 1 <= p <= n + 1 /\ b = put_in (n + 1) a p.
proof.
move=> size; split=> [whole | [a p [+ [place ->]]]]; last first.
+ by rewrite /permutation /put_in => -[fits differ]; split=> [q | q r]; rewrite !SmtMap.get_setE /#.
have /= := Decks.least_law 1 (n + 1) (fun p => b.[p] = n + 1); have := Decks.permutation_value b (n + 1) (n + 1) _; 1: smt().
move: (least _ _ _) whole => p; rewrite /permutation => -[fits differ] below [[above _] /(_ below) held].
exists b.[p <- b.[n + 1]].[n + 1 <- 0] p; split; first by split=> [q | q r]; rewrite !SmtMap.get_setE /#.
by split; [smt() | apply SmtMap.map_eqP => q; rewrite /put_in !SmtMap.get_setE /#].
qed.

(* and each in one way. *)
lemma put_in_once (n : int) (a b : (int, int) map) (p q : int) :
  permutation a n => permutation b n => 1 <= p <= n + 1 => 1 <= q <= n + 1 =>
  put_in (n + 1) a p = put_in (n + 1) b q => a = b /\ p = q.
proof.
rewrite /permutation /put_in => -[first_fits _] [second_fits _] first_place second_place /SmtMap.map_eqP same.
have eq : p = q by have := same p; rewrite !SmtMap.get_setE; clear same; smt().
split=> //; apply SmtMap.map_eqP => r; have := same r; have := same (n + 1).
by rewrite !SmtMap.get_setE; clear same; smt().
qed.

(* So a list of n! arrays holds each permutation once. *)
lemma orders_listed (n : int) :
  exists s, uniq s /\ size s = Counting.factorial n /\ forall a, a \in s <=> permutation a n.
proof.
elim/natind: n => [n none | n some [s [once [counted listed]]]].
+ exists [cst 0]; rewrite Factorials.factorial_law /permutation /=; split=> [/# | a].
  by split=> [-> /# | [fits _]]; apply SmtMap.map_eqP => p /#.
exists (allpairs (put_in (n + 1)) s (range 1 (n + 2))); split; last split.
+ apply allpairs_uniq => //; first exact range_uniq.
  move=> a b p q /listed first_whole /listed second_whole /mem_range first_place /mem_range second_place.
  by apply put_in_once => //; clear listed; smt().
+ by rewrite size_allpairs size_range counted (Factorials.factorial_law (n + 1)) /=; clear listed; smt().
move=> b; rewrite put_in_onto // allpairsP; split=> [[[a p]] /= | [a p] [whole [place ->]]].
+ by rewrite listed mem_range => -[whole [place ->]]; exists a p; rewrite whole /=; move: place; clear; smt().
by exists (a, p); rewrite /= listed whole mem_range /=; move: place; clear; smt().
qed.

(* There is at least one. *)
lemma factorial_positive (n : int) : 0 < Counting.factorial n.
proof. by elim/natind: n => [n none | n some more]; rewrite Factorials.factorial_law /= /#. qed.

(* A random order is a uniform choice from that list. *)
lemma orders_uniform (n : int) :
  exists s, orders n = duniform s /\ uniq s /\ size s = Counting.factorial n /\ forall a, a \in s <=> permutation a n.
proof.
have [s [once [counted listed]]] := orders_listed n; exists s; split=> //.
by rewrite /orders -(mkK (duniform s)); congr; apply fun_ext => a; rewrite duniform1E undup_id // counted listed.
qed.

(* So it has all the mass, *)
lemma orders_lossless (n : int) : true => is_lossless (orders n).
proof.
have [s [-> [_ [counted _]]]] := orders_uniform n; move=> _; apply duniform_ll.
by rewrite -size_eq0 counted; have := factorial_positive n; smt().
qed.

(* in equal shares, *)
lemma orders_mass (n : int) (a : (int, int) map) :
  true => mu1 (orders n) a = if permutation a n then 1%r / (Counting.factorial n)%r else 0%r.
proof. by have [s [-> [once [counted listed]]]] := orders_uniform n; rewrite duniform1E undup_id // counted listed. qed.

(* on just the permutations, *)
lemma orders_support (n : int) (a : (int, int) map) : true => (a \in orders n <=> permutation a n).
proof. by have [s [-> [_ [_ listed]]]] := orders_uniform n; rewrite supp_duniform listed. qed.

(* which are finitely many. *)
lemma orders_finite (n : int) : Finite.is_finite (support (orders n)).
proof. by have [s [-> _]] := orders_uniform n; exact finite_duniform. qed.
end Shuffles.
