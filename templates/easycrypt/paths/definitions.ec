(* The path, on the variables that matter at the head of the loop. *)
<%#definitions%>
local op <%name%> (<%parameters%>: <%state_type%>)<%more%> : <%type%> = <%body%>.
<%/definitions%>

local clone <%#weighted%>Lengths<%/weighted%><%^weighted%>Paths<%/weighted%>.Of_types as <%theory%> with type input_type = <%input_type%>, type state_type = <%state_type%>, type output_type = <%output_type%>.
local module <%nothing%> = { proc main() : unit = {} }.
