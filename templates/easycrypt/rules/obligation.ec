<%#plain%>
have : <%formula%> by <%smt%>.
<%/plain%>
<%^plain%>
have : <%formula%>.
+ move=><%variables%>.
<%#laws%>
  have /= := modulo_law <%modulus%> <%offset%> <%parts%>.
<%/laws%>
  <%smt%>.
<%/plain%>
