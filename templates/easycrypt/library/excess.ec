op excess (m : int) (parts : (int * int) list) : int =
  with parts = [] => 0
  with parts = p :: rest => p.`1 * (p.`2 - modulo p.`2 m) + excess m rest.

lemma excess_dvd m c parts : m %| (c * m + excess m parts).
proof.
rewrite dvdzD 1:dvdz_mull 1:dvdzz; elim: parts => /= [|p rest ih]; first exact dvdz0.
by rewrite dvdzD // dvdz_mull /modulo -divzE dvdz_mull dvdzz.
qed.
