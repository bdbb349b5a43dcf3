exlim <%value%> => <%ghost%>.
seq 1 0 : (<%formula%>); first by wp; skip => |>; smt().
<%rest%>
