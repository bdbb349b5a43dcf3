exlim <%term%> => <%ghost%>.
<%rest%>
