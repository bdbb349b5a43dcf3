(* What is known at each stop. *)
local op <%ok_name%><%declared%> (<%stop%> : <%stops%>) : bool =
<%#oks%>
  with <%stop%> = <%pattern%> => <%body%>
<%/oks%>
.
