(* So the program's chances are those of the library's loop. *)
local lemma <%chances%> &m<%parameters%> :
  <%chance%> = Pr[<%theory%>.Whole(<%start%>, <%round%>, <%finish%>).main(<%running%>, <%input1%>) @ &m : <%happens%>].
proof.
have -> : <%chance%> = Pr[<%staged%>.main(<%input1%>) @ &m : <%happens%>] by byequiv <%same%> => //; smt().
by byequiv <%repeats%> => //; smt().
qed.
