<%^general%>
<%tactic%> => &1 &2 pre.
<%/general%>
<%#general%>
<%tactic%> => &1 &2<%#variables%>; pose <%name%> := <%variable%><%/variables%>.
move: <%names%> => <%names%> pre; try clear &1 &2.
<%/general%>
