transitivity*{<%side%>} { <%variables%> <$ <%distribution%>; };
    <%goal%> by rndsem{<%side%>} 0; rnd; skip => @/product<%size%> |>.
