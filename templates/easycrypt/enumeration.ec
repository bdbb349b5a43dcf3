type <%name%> = [ <%members%> ].
<%#ranked%>
op <%rank%> (x : <%name%>) : int =<%#ranks%> with x = <%member%> => <%number%><%/ranks%>.
<%/ranked%>
