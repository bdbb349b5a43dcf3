move=><%names%> <%event%>.
apply (Views.<%#varies%>weighted<%/varies%><%^varies%>scaled<%/varies%> _ _ <%input1%> <%input2%> <%subject1%> <%subject2%> <%weight%> <%event%> (<%runs1%> &m) (<%runs2%> &m)).
by move=> <%outcome%>; exact (<%lemma%> &m <%arguments%><%pre%>).
