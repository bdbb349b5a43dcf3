(* Whether the next step is a round; *)
local op <%running%> (<%stop%> : <%stops%>) : bool =
<%#guards%>
  with <%stop%> = <%pattern%> => <%body%>
<%/guards%>
.
(* a number that each other step lowers; *)
local op <%order%> (<%stop%> : <%stops%>) : int =
<%#orders%>
  with <%stop%> = <%pattern%> => <%body%>
<%/orders%>
.
(* and at least the mean number of rounds to come. *)
local op <%rounds_name%><%declared%> (<%stop%> : <%stops%>) : real =
<%#numbers%>
  with <%stop%> = <%pattern%> => <%body%>
<%/numbers%>
.

(* Few steps in a row are not rounds. *)
local lemma <%few%> : forall <%stop%>, 0 <= <%order%> <%stop%> < <%stop_count%>.
proof. by case. qed.

(* The number of rounds to come is not negative, *)
local lemma <%rounds_sign_name%><%declared%> : forall <%stop%>, <%ok%> <%stop%> => 0%r <= <%rounds%> <%stop%>.
proof. case.
<%signs%>
qed.

(* and its mean falls by 1 in each round. *)
local lemma <%counts_name%><%declared%> : Stopping.counts <%step%> <%ok%> <%running%> <%order%> <%rounds%>.
proof. case.
<%script%>
qed.
