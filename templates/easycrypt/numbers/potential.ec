(* <%source%>, line <%line%>: in the product, the mean of what is measured is at most the bound. *)
local lemma <%name%> (<%limit%> : real)<%outcomes%> :
  ehoare [<%product%>.main : Potentials.provided (<%pre%>) <%limit%> ==> Potentials.provided <%needs%> <%value%>].
proof. proc.
<%script%>
qed.
