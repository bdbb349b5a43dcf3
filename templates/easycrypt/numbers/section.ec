section.

<%helpers%>

<%theorems%>

end section.
