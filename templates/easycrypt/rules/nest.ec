seq 1 1 : (<%finished%>).
+ exlim <%variant%> => <%ghost%>; seq 0 0 : (<%bounded%>); first by skip => |>; smt().
  elim/natind: <%ghost%> => <%ghost%> ?; [|move=> fewer]; case: (<%running%>).
  + <%close%>
  + <%ended%>
  + rcondt{<%side%>} 1; first by clear fewer => &m; skip => |>; smt().
    exlim <%marked%> => <%mark%>; splitwhile{<%flat%>} 1 : (<%condition%>).
    seq <%body%> : (<%bounded%>); [clear fewer | exact fewer].
    <%round%>
  clear fewer.
  <%ended_later%>
<%rest%>
