apply (Views.carried _ _ _ (fun (<%chance%> : (<%type%> -> bool) -> real) (<%mean%> : (<%type%> -> real) -> real) (<%has_mean%> : (<%type%> -> real) -> bool) => <%claim%>) (<%alike%>)).
change (<%restated%>).
