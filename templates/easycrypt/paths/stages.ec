local module <%staged%> = {
  proc main(<%declared%>) = {
<%#locals%>
    var <%local%>;
<%/locals%>
    <%state%> <@ <%start%>.main(<%inputs%>);
    while (<%test%>) { <%state%> <@ <%round%>.main(<%arguments%>); }
    <%result%> <@ <%finish%>.main(<%arguments%>);
    return <%result%>;
  }
}.

(* The program is its three stages, *)
local equiv <%same%> : <%program%>.main ~ <%staged%>.main : ={arg} ==> <%agree%>.
proof. proc; conseq (: _ ==> ={<%finals%>}); ~-1: by move=> |>. by inline *; sim. qed.

(* which are an instance of the library's loop. *)
local equiv <%repeats%> : <%staged%>.main ~ <%theory%>.Whole(<%start%>, <%round%>, <%finish%>).main :
  arg{2} = (<%running%>, arg{1}) ==> ={res}.
proof.
proc; inline <%theory%>.Rest(<%round%>, <%finish%>).main; wp; call (: ={arg} ==> ={res}); first by sim.
while (loop_state{2} = <%left_state%> /\ loop_guard{2} = <%running%>).
+ by call (: ={arg} ==> ={res}); [sim | skip => |>; smt()].
by wp; call (: ={arg} ==> ={res}); [sim | skip => |>; smt()].
qed.
