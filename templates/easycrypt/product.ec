(* <%size%> independent draws, as one draw of a tuple; its masses; and its values. *)
op product<%size%><%#parts%> (d<%i%> : 'a<%i%> distr)<%/parts%> =
  <%#parts%><%bind%> d<%i%> (fun x<%i%> => <%/parts%>(<%tuple%>)<%#parts%>)<%/parts%>.

lemma product<%size%>_mass [<%types%>]<%#parts%> (d<%i%> : 'a<%i%> distr)<%/parts%> v :
  mu1 (product<%size%><%#parts%> d<%i%><%/parts%>) v = <%mass%>.
proof.
suff // : mu1 (product<%size%><%#parts%> d<%i%><%/parts%>) v = if true then <%mass%> else 0%r.
<%#parts%>apply Groups.dlet_point => x<%i%>; <%/parts%>by rewrite /(\o) dunit1E /#.
qed.

lemma product<%size%>_support [<%types%>]<%#parts%> (d<%i%> : 'a<%i%> distr)<%/parts%> v :
  v \in product<%size%><%#parts%> d<%i%><%/parts%> <=> <%support%>.
proof. by rewrite !supportP product<%size%>_mass !RField.mulf_eq0 /#. qed.
