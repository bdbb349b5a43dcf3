(* The laws of quotients and remainders, for a modulus that is not a numeral. *)
require AllCore List IntDiv StdOrder.
require import CoupletNumbers.

theory Division.
import AllCore List IntDiv StdOrder Numbers.

(* A remainder is below its modulus. *)
lemma modulo_range x m : if m = 0 then modulo x m = x else 0 <= modulo x m < `|m|.
proof. by rewrite /modulo; case: (m = 0) => [->|nz]; rewrite (modz0, modz_ge0) // ltz_mod. qed.

(* The quotient and the remainder give the number back. *)
lemma quotient_law x m : x = quotient x m * m + modulo x m /\ (m = 0 => quotient x m = 0).
proof. by rewrite /quotient /modulo -divz_eq /= => ->; apply divz0. qed.

(* No other pair does. *)
lemma division_law x m q r : x = q * m + r => 0 <= r < `|m| => quotient x m = q /\ modulo x m = r.
proof.
rewrite /quotient /modulo => eq lt.
by have [<- <-] := euclideUl m q r x _ lt; rewrite -?divz_eq ?eq.
qed.

(* An integer combination of terms x - x mod m. *)
op excess (m : int) (parts : (int * int) list) : int =
  with parts = [] => 0
  with parts = p :: rest => p.`1 * (p.`2 - modulo p.`2 m) + excess m rest.

(* The modulus divides it. *)
lemma excess_dvd m c parts : m %| (c * m + excess m parts).
proof.
rewrite dvdzD 1:dvdz_mull 1:dvdzz; elim: parts => /= [|p rest ih]; first exact dvdz0.
by rewrite dvdzD // dvdz_mull /modulo -divzE dvdz_mull dvdzz.
qed.

(* So it is 0, or as large as the modulus, or at least twice as large. *)
lemma modulo_law m c parts : let s = c * m + excess m parts in s = 0 \/ `|s| = `|m| \/ 2 * `|m| <= `|s|.
proof.
have /dvdzP [q -> /=] := excess_dvd m c parts; rewrite IntOrder.normrM; case: (2 <= `|q|) => [ge|lt].
+ by right; right; apply IntOrder.ler_wpmul2r => //; apply IntOrder.normr_ge0.
by have [->|->] : q = 0 \/ `|q| = 1 by smt().
qed.

(* Numbers that differ by it have one remainder. *)
lemma modulo_same x y m c parts : x - y = c * m + excess m parts => modulo x m = modulo y m.
proof. by move=> eq; rewrite /modulo -eqz_mod_dvd eq excess_dvd. qed.
end Division.
