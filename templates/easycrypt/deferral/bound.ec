apply (Views.carried _ _ _ (fun (<%chance%> : (<%type%> -> bool) -> real) _ _ => <%chance%> <%event%> <= <%bound%>) (Views.alike_sym _ _ _ (<%alike%>))).
