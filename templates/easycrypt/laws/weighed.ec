<%is_balanced%>
by apply Balance.back_end; move: <%balanced%>; clear; smt().
