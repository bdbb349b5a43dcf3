(* The product as a chain. Its stops, with what each remembers; *)
local type <%stops%> = [<%constructors%>].

(* <%^ranked%>and <%/ranked%>where it stops next<%#ranked%>;<%/ranked%><%^ranked%>.<%/ranked%> *)
local op <%step%> (<%stop%> : <%stops%>) : (<%stops%>, <%type%>) Rounds.place distr =
<%#steps%>
  with <%stop%> = <%pattern%> => <%body%>
<%/steps%>
.

<%#ranked%>
(* and a rank that each step lowers. *)
local op <%rank%> (<%stop%> : <%stops%>) : int list =
<%#ranks%>
  with <%stop%> = <%pattern%> => <%body%>
<%/ranks%>
.
<%/ranked%>

(* The product follows that chain. *)
local lemma <%follows%> (<%worth%> : (<%stops%>, <%type%>) Rounds.place -> Rounds.extended) : Rounds.covers <%step%> <%worth%> =>
  ehoare [<%product%>.main : <%worth%> (Rounds.At <%start%>) ==> <%worth%> (Rounds.Done res)].
proof. move=> covered; proc.
<%script%>
qed.
