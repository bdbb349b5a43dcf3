(* One draw has the law of the loop. *)
local lemma <%drawn%> &m<%parameters%> : Pr[<%draw%>.main(<%arguments%>) @ &m : res = <%outcome%>] = mu1 <%law%> <%outcome%>.
proof. by byphoare (: arg = <%input%> ==> res = <%outcome%>) => //; proc; rnd (pred1 <%outcome%>); skip => |>. qed.

(* So the draw can stand for the loop. *)
local equiv <%name%> : <%first%>.main ~ <%second%>.main : ={arg} /\ <%given%> ==> ={res}.
proof. by bypr res{1} res{2} => // &1 &2 <%outcome%> [same pre]; rewrite <%drawn%> <%looped%>; move: same pre => |>; smt(). qed.
