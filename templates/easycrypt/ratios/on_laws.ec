(* What <%theorem%> says of the laws of two results. *)
local op [smt_opaque] <%predicate%><%parameters%> : bool =
  forall<%variables%>, <%pre%> => mu1 (<%left%>) <%outcome%> <= <%weight%> * mu1 (<%right%>) <%outcome%>.
