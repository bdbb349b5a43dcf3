local clone Bounds as <%name%> with type input_type <- <%input%>, type output_type <- <%output%>.
