have below : Pr[<%left%> : <%event1%> /\ !<%bad_alone%>] <= Pr[<%right%> : <%event2%>].
+ <%forwards%>.
have above : Pr[<%right%> : <%event2%>] <= Pr[<%left%> : <%event1%> \/ <%bad%>].
+ <%backwards%>.
have either : Pr[<%left%> : <%event1%> \/ <%bad%>] = Pr[<%left%> : <%event1%>] + Pr[<%left%> : <%bad%>] - Pr[<%left%> : <%event1%> /\ <%bad%>] by rewrite Pr[mu_or].
have halves : Pr[<%left%> : <%event1%>] = Pr[<%left%> : <%event1%> /\ <%bad%>] + Pr[<%left%> : <%event1%> /\ !<%bad_alone%>] by rewrite Pr[mu_split <%bad_alone%>].
have part : 0%r <= Pr[<%left%> : <%event1%> /\ <%bad%>] <= Pr[<%left%> : <%bad%>].
+ by split=> [|_]; [rewrite Pr[mu_ge0] | rewrite Pr[mu_sub] => |>].
smt().
