local clone <%theory%>.Of_types as <%name%> with type <%first%> = <%first_type%>, type <%second%> = <%second_type%>.
