<%#code%>wp; skip<%/code%><%^code%>move<%/code%> => &hr; apply (Rounds.follows_<%what%> <%step%> <%worth%> <%stop%> <%#loop%>(<%round%>) <%/loop%>(<%rest%>) <%#loop%>_ <%/loop%>_ covered); first exact eq_refl.
by do !(beta zeta iota; (apply Rounds.follows_place || apply Rounds.follows_if || (apply Rounds.follows_draw => ?))).
