apply (Charges.by_masses <%arguments%> _ _ _ <%possible%>).
+ <%left%>
+ <%right%>
move=> <%sample%>; beta.
<%ratio%>
