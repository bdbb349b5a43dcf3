type <%name%> = [ <%members%> ].
<%#ranked%>
op <%rank%> (x : <%name%>) : int =<%#ranks%> with x = <%#qualified%>Top.<%/qualified%><%member%> => <%number%><%/ranks%>.
<%/ranked%>
