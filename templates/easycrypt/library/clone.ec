clone Joint as <%name%> with type a <- <%left%>, type b <- <%right%>.
