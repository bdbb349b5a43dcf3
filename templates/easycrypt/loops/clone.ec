local clone <%theory%> as <%name%> with type <%first%> = <%first_type%>, type <%second%> = <%second_type%>.
