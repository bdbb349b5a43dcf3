rewrite -(<%finishes%> pre).
have <- : Pr[<%module%>.main(<%tree%>) @ &m : res = <%outcome%>] = mu1 <%tree%> <%outcome%>.
+ by byphoare (: arg = <%tree%> ==> res = <%outcome%>) => //; proc; rnd (pred1 <%outcome%>); skip => |>.
by byequiv (<%draws%> pre) => // &1 &2 <-.
