while (<%invariant%>); last by skip => |>.
<%body%>
