(* The equation of `<%name%>`, whose calls descend. *)
local lemma <%lemma%><%parameters%> : <%call%> = <%body%>.
proof. by apply (Induction.unfolds <%fixed%> <%arguments%>) => <%names%>; beta; smt(<%laws%>). qed.
