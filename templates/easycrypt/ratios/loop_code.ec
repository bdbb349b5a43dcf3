<%goes_on%> <@ Costs.Guards(<%source%>).test(<%guards%>);
while (<%goes_on%>) {
  <%finite%> <- <%finite%> /\ <%agree%>;
  <%round%>
  <%goes_on%> <@ Costs.Guards(<%source%>).test(<%guards%>);
}
<%finite%> <- <%finite%> /\ <%agree%>;
