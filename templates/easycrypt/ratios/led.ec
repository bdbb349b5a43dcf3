<%#left%>
(* Led by the left, the product is the left program; and each run that matters has the output, within the cost. *)
<%/left%>
<%^left%>
(* Led by the right, the product is the right program. *)
<%/left%>
local lemma <%name%><%parameters%> :
<%#premises%>
  <%premise%> =>
<%/premises%>
<%#left%>
  equiv [<%product%>(Costs.Left).main ~ <%program%>.main :
    <%pre%> /\ Costs.Ledger.m{1} = Costs.blank
    ==> <%subject%> = <%outcome%><%#leaves_out%> /\ !<%left_out%><%/leaves_out%> => res{1} = <%outcome%> /\ Costs.within Costs.Ledger.m{1} <%limit%>].
<%/left%>
<%^left%>
  equiv [<%product%>(Costs.Right).main ~ <%program%>.main :
    <%pre%> ==> res{1} = <%subject%>].
<%/left%>
proof. <%opening%>proc.
<%inlining%>
conseq (: _ ==> <%finish%>); first by move=> |>; smt(<%#left%>Costs.<%by%><%/left%>).
seq 2 0 : (<%start%>); first by wp; skip => |>; smt(<%#left%>Costs.at_first<%/left%>).
<%script%>
qed.
