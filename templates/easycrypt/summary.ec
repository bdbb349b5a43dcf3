(* The theorems. Each is stated again, word for word, where it is proved below.

   <%statements%>
*)
