have <%name%> : <%formula%> by clear => //=; smt().
