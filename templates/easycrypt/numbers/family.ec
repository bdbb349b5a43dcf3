have <%equation%> : <%quantity%> = <%mean%>.
+ <%#each%>apply fun_ext => <%parameter%>; <%/each%>beta.
  <%value%>
  exact <%equation%>.
