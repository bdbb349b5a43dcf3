(* The potential at each stop, *)
local op <%potential_name%><%declared%> (<%stop%> : <%stops%>) : real =
<%#potentials%>
  with <%stop%> = <%pattern%> => <%body%>
<%/potentials%>
.
(* and a limit on <%#moves%>the mean square of its next move<%/moves%><%^moves%>its size<%/moves%>. *)
local op <%limit_name%><%declared%> (<%stop%> : <%stops%>) : real =
<%#limits%>
  with <%stop%> = <%pattern%> => <%body%>
<%/limits%>
.
<%^moves%>

(* It is within that limit, or 1 more. *)
local lemma <%within_name%><%declared%> : forall <%stop%>, <%ok%> <%stop%> => `|<%potential%> <%stop%>| <= <%limit%> <%stop%> + 1%r.
proof. case.
<%sizes%>
qed.
<%/moves%>

(* <%source%>, line <%line%>: no step of the chain raises the mean of the potential, or passes the limit. *)
local lemma <%steady_name%><%declared%> : Stopping.<%#moves%>keeps_steady<%/moves%><%^moves%>stays<%/moves%> <%step%> <%ok%> <%limit%> <%potential%> <%value%>.
proof. case.
<%script%>
qed.
