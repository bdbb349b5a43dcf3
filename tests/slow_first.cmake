# The longest tests start first, so that no core is left to finish one alone.
set_tests_properties("a spec stays proved with any part of the hints that are printed for it"
                     "no bound that is too good gets past EasyCrypt alone" "EasyCrypt accepts the examples"
                     PROPERTIES COST 1000)
