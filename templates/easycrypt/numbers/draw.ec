<%^coin%>
have <%proper_name%> : <%proper%>.
+ <%is_proper%>
<%/coin%>
apply (<%family%>_draw _ <%value%>) => [|<%sample%>].
<%#coin%>
+ exact mean_coin.
move=> _; beta zeta.
<%/coin%>
<%#range%>
+ exact (mean_range _ _ _ <%proper_name%>).
move=> /supp_dinter <%name%>; beta zeta.
<%/range%>
<%#biased%>
+ exact (mean_biased _ _ <%proper_name%>).
<%/biased%>
<%#table%>
+ by apply (mean_table <%rows%>) => /=; move: <%proper_name%>; clear; smt().
<%/table%>
<%#finite%>
+ apply (mean_listed [<%values%>]) => // [[] //|].
  by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil; beta; ring.
<%/finite%>
<%#weighted%>
rewrite /support <%mass%>; first by move: <%proper_name%>; clear; smt().
move=> <%name%>; beta zeta.
<%/weighted%>
<%rest%>
