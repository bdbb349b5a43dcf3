seq 1 1 : (<%finished%>).
+ exlim <%variant%> => <%ghost%>; seq 0 0 : (<%bounded%>); first by skip => |>; smt().
  elim/natind: <%ghost%> => <%ghost%> ?; [|move=> fewer];
    (case: (<%running%>); last by rcondf{1} 1 => [&m|]; [|rcondf{2} 1 => [&m|]]; skip => |>; smt()).
  + <%close%>
  seq 0 0 : (#pre /\ <%paces%>).
  + clear fewer.
    <%pace%>
  <%left%>
  <%right%>
  rcondt{1} 1; first by clear fewer => &m; skip => |>; smt().
  rcondt{2} 1; first by clear fewer => &m; skip => |>; smt().
  seq <%bodies%> : (<%bounded%>); [clear fewer | exact fewer].
  <%both%>
<%rest%>
