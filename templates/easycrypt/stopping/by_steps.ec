<%#general%>move=> <%names%>; <%/general%>apply (Stopping.steady_by_steps <%limit%>); first exact eq_refl.
<%drift%>
