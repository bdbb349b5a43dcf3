clone <%theory%> as <%name%> with type a <- <%left%>, type b <- <%right%>.
