suff <%below%> : forall (<%height%> : int)<%declared%>, <%measure%> = <%height%> => <%claim%>.
+ by move=> <%variables%>; exact (<%below%> <%measure%> <%variables%> (eq_refl _)).
elim/Induction.strong => <%height%> <%below%> <%variables%> <%is_height%>.
have <%name%> : <%hypothesis%>.
+ move=> <%others%> <%less%>; apply (<%below%> <%smaller%> _ <%others%> (eq_refl _)).
  by move: <%less%> <%is_height%>; clear; smt().
clear <%below%> <%is_height%> <%height%>.
