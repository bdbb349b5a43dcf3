apply (Means.mean_listed [<%values%>]) => // [[] //|].
by rewrite !StdBigop.Bigreal.BRA.big_consT StdBigop.Bigreal.BRA.big_nil; beta; ring.
