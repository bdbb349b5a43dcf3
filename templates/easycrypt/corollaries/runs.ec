by apply Runs.by_laws => <%input%>; exact (<%theory%>.has_law <%program%> &m <%arguments%>).
