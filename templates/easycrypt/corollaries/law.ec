move=><%names%>; rewrite (<%lemma%> <%arguments%>).
have <%weights%> : <%proper%>.
+ <%is_proper%>
by rewrite <%mass%>; move: <%weights%>; clear; smt().
