have [joint_law [its_chances its_mean]] := <%laws_of%>.mean_bound <%product%> &m <%input%> <%starts%> <%ending%> _ <%sign%> _.
+ by <%#framed%>do ?(assumption || <%/framed%>split<%#framed%>)<%/framed%>.
+ clear; smt().
<%#gap%>
apply (Series.series_gap joint_law <%masses1%> <%value1%> <%masses2%> <%value2%> _ _ _ _ _ its_mean).
+ by move=> outcome; rewrite -its_chances; exact (<%left%> (pred1 outcome) pre).
+ by move=> outcome; rewrite -its_chances; exact (<%right%> (pred1 outcome) pre).
done.
<%/gap%>
<%^gap%>
apply (Series.series_bound joint_law <%masses1%> <%value1%> _ _ its_mean).
by move=> outcome; rewrite -its_chances; exact (<%left%> (pred1 outcome) pre).
<%/gap%>
