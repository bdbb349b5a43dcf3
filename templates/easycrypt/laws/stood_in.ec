apply (Carrying.by_equal_chances (fun (<%chances%> : (<%type%> -> bool) -> real) => <%claim%>) _ _ (<%same%> pre)).
change (<%restated%>).
