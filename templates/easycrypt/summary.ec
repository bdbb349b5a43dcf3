(* The theorems. Each is stated again, word for word, where it is proved, after any theories that it needs.
   <%statements%>
*)
