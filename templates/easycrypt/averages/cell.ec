apply (Averaging.cell <%table%> <%index%> <%number%> <%given%> <%mean%>) => [| <%inside%> | <%held%> | <%inside%>]; beta.
+ <%finite%>.
+ exact <%whole%>.
+ <%first%>
<%rest%>
