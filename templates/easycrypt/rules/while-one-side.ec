seq <%loop%> : (<%finished%>).
+ exlim <%variant%> => <%ghost%>; seq 0 0 : (<%bounded%>); first by skip => |>; smt().
  elim/natind: <%ghost%> => <%ghost%> ?; [|move=> fewer]; unroll{<%side%>} 1;
    (if{<%side%>}; last by rcondf{<%side%>} 1 => [&m|]; skip => |>; smt()).
  + <%close%>
  seq <%body%> : (<%bounded%>); [clear fewer | exact fewer].
  <%first%>
<%rest%>
