(* Two states are joined by steps between neighbours, whose lengths add up to their distance. *)
local lemma <%joins%> : <%theory%>.has_lengths <%valid%> <%alike%> <%neighbours%> <%steps%> <%distance%>.
proof.
move=> -<%left%> <%right%>; rewrite /<%valid%> /<%alike%> /<%neighbours%> /<%steps%> /<%distance%>; beta iota => h1 h2 h3.
<%#cells%>
have [h4 [h5 h6]] := Paths.cells_apart <%ends%> <%differing%> <%arrays%> _; first by [].
have [h8 h9] := Lengths.cell_apart <%ends%> <%weights%> <%summed%> <%two%> _; first by [].
split; first exact h4.
split=> [|/h6 [<%cell%> h7]]; first by move: h3 h5 h8; clear; beta; smt().
move: (h9 <%cell%>); clear h4 h5 h6 h8 h9; beta => h9.
<%/cells%>
<%^cells%>
have := Lengths.line_apart <%weights%> <%summed%> <%two%> _; first by [].
beta => -[h8 h9]; split; 2: split=> [|h7]; 1,2: by move: h3 h8; clear; smt().
<%/cells%>
exists <%nearer%> <%first_length%>; beta iota; split.
+ clear h9<%^cells%> h8<%/cells%>.
  <%joining%>
split; 2: split; 3: split; 1..3: by move: h3 h7 h9; clear; smt().
by <%#cells%>left; exists <%cell%>; <%/cells%>move: h3 h7 h9; clear; smt().
qed.

(* No step is shorter than 1. *)
local lemma <%long%> : forall x y c, <%valid%> x => <%valid%> y => <%neighbours%> x y c => 1%r <= c.
proof.
move=> -<%left%> <%right%> <%length%>; rewrite /<%valid%> /<%neighbours%>; beta iota => h1 h2 <%#cells%>[<%cell%>] <%/cells%>[-> h3].
<%weighing%>
qed.
