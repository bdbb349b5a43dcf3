hint simplify <%lemmas%>.
