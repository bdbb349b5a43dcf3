local clone <%theory%>.Of_types as <%name%> with type input_type <- <%input%>, type output_type <- <%output%>.
