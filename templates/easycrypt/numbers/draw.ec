<%is_proper%>
<%#must_be_whole%>
apply Stopping.tends_proper; first by apply <%whole%>.
<%/must_be_whole%>
apply (<%family%>_draw _ <%value%>) => [|<%sample%><%#coin%> _]; [exact Means.mean_coin | beta zeta<%/coin%><%#range%> /supp_dinter <%name%>]; [exact (Means.mean_range _ _ _ <%proper_name%>) | beta zeta<%/range%>].
<%#biased%>
+ exact (Means.mean_biased _ _ <%proper_name%>).
<%/biased%>
<%#table%>
+ by apply (Rows.mean_table <%rows%>); [move: <%proper_name%> | ]; clear => /=; (exact eq_refl || smt()).
<%/table%>
<%#finite%>
+ apply (Means.mean_listed [<%values%>]) => // [[] //|].
  by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil; beta; ring.
<%/finite%>
<%#weighted%>
rewrite /support <%mass%>; first by move: <%proper_name%>; clear; smt().
move=> <%name%>; beta zeta.
<%/weighted%>
<%rest%>
