exlim <%value%> => <%ghost%>.
<%rest%>
