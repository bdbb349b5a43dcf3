require import Int.
<%#provers%>
prover ["<%name%>"]. lemma probe<%number%> (x y : int) : x < y => x + 1 <= y. proof. smt(). qed.
<%/provers%>
