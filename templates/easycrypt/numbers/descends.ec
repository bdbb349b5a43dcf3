(* What is known at each stop, *)
local op <%ok_name%><%declared%> (<%stop%> : <%stops%>) : bool =
<%#oks%>
  with <%stop%> = <%pattern%> => <%body%>
<%/oks%>
.

(* and the potential there. *)
local op <%potential_name%><%declared%> (<%stop%> : <%stops%>) : real =
<%#potentials%>
  with <%stop%> = <%pattern%> => <%body%>
<%/potentials%>
.

(* <%source%>, line <%line%>: no step of the chain raises the mean of the potential. *)
local lemma <%name%><%declared%> : Rounds.descends <%step%> <%ok%> <%rank%> <%potential%> <%value%>.
proof. case.
<%script%>
qed.
