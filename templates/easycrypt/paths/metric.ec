(* Two states are joined by as many moves between neighbours as their distance. *)
local lemma <%joins%> : <%theory%>.has_paths <%valid%> <%alike%> <%neighbours%> <%distance%>.
proof.
move=> -<%left%> <%right%>; rewrite /<%valid%> /<%alike%> /<%neighbours%> /<%distance%>; beta iota => h1 h2 h3.
<%#cells%>
have [h4 [h5 h6]] := Paths.cells_apart <%ends%> <%differing%> <%arrays%> _; first by [].
split; first exact h4.
split=> [|/h6 [<%cell%> h7]]; first by move: h3 h5; clear; smt().
clear h4 h5 h6.
<%/cells%>
<%^cells%>
split; 2: split=> [|h7]; 1,2: by move: h3; clear; smt().
<%/cells%>
exists <%nearer%>; beta iota; split.
+ <%joining%>
split; 2: split; 1,2: by move: h3 h7; clear; smt().
by <%#cells%>left; exists <%cell%>; <%/cells%>move: h3 h7; clear; smt().
qed.
