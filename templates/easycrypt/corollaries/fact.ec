(* A fact about runs, in the form that a corollary uses. *)
local lemma <%name%> &m : <%formula%>.
proof.
<%script%>
qed.
