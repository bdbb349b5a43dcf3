(* So the two agree, but for the table, if the law of each cell is proper. *)
local equiv <%same_results%> : <%written%>.main ~ <%deferred%>.main :
  ={arg} /\ <%proper%> ==> <%seen1%> = <%seen2%>.
proof. exact (<%theory%>.same_results <%client%> <%written%> <%deferred%> <%law_at%> <%seen%> <%eagerly%> <%lazily%>). qed.

(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%is_proper%><%parameters%> : <%#conditional%><%pre%> => <%/conditional%><%given_proper%>.
proof.
move=> <%#conditional%>pre <%/conditional%><%index%><%^conditional%>; have pre : true by done<%/conditional%>.
<%holds%>
exact (<%lossless%> holds).
qed.

(* So they give the same chances to all else. *)
local lemma <%alike%> &m<%parameters%> : <%#conditional%><%pre%> =><%/conditional%>
  Views.alike <%seen%> (fun <%event%> => Pr[<%written%>.main(<%inputs%>) @ &m : <%event%> res]) (fun <%event%> => Pr[<%deferred%>.main(<%inputs%>) @ &m : <%event%> res]).
proof.
<%#conditional%>move=> pre; <%/conditional%>exact (<%theory%>.look_alike <%written%> <%deferred%> &m <%input%> <%proper_at%> <%seen%> <%same_results%> (<%is_proper%><%arguments%>)).
qed.
