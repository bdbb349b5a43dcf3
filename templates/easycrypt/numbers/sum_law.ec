have <%name%> : <%formula%>.
+ suff at_each : <%premise%> by exact (<%#equal%>has_sum_eq0<%/equal%><%^equal%>has_sum_ge0<%/equal%> _ _ <%#parts%>(has_sum_add <%factor%> _ _ _ _ (<%part%>) <%/parts%>has_sum_nil<%#parts%>)<%/parts%> at_each).
  <%reason%>
