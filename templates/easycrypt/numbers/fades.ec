(* <%source%>, line <%line%>: the runs that never end lose their potential, so the rest have the event. *)
local lemma <%name%> &m<%ghosts%> (<%start%> : <%state_type%>) : <%known%> <%start%> =>
  1%r - <%bound%> <%start%> <= Pr[<%ending_of%>.Staged(<%piece0%>, <%piece1%>, <%piece2%>).main(<%guard%>, <%start%>) @ &m : <%event%> res].
proof.
move=> pre; apply (<%ending_of%>.by_fading <%piece0%> <%piece1%> <%piece2%> <%pause%> &m <%start%> <%known%> <%invariant%> <%guard%> <%event%> <%bound%> <%failing%> <%value%> <%variant%> <%ceiling%> <%floor%> <%draws%>); 1..3: by sim.
+ by move=> ?; proc; skip.
+ clear pre; proc.
  <%ends0%>
+ clear pre; proc.
  <%ends1%>
+ clear pre; proc.
  <%ends2%>
+ clear pre => <%limit%>; proc.
  <%mean0%>
+ clear pre => <%limit%>; proc.
  <%mean1%>
+ clear pre => <%limit%>; proc.
  <%mean2%>
+ clear pre => <%before%>; proc.
  <%legs%>
+ clear pre => <%state%>; beta => pre.
  <%sign%>
+ clear pre => <%state%>; beta => pre; split.
  + <%positive%>
  apply (Averages.with_share <%share%>); first by ring || (clear; smt()).
  <%small%>
+ by [].
+ exact pre.
<%first_sign%>
qed.
