# couplet_spec_tests(CASE [LONG] FOLDERS...): one test for each spec, by a hidden case of specs_test.cpp.
function(couplet_spec_tests case)
  cmake_parse_arguments(PARSE_ARGV 1 tests "LONG" "" "")
  list(TRANSFORM tests_UNPARSED_ARGUMENTS REPLACE "^.+$" "${PROJECT_SOURCE_DIR}/\\0/*.cpl")
  file(GLOB specs CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${tests_UNPARSED_ARGUMENTS})
  foreach(spec IN LISTS specs)
    set(name "${spec}: ${case}")
    add_test(NAME "${name}" COMMAND couplet_tests "${case}")
    set_tests_properties("${name}" PROPERTIES ENVIRONMENT "COUPLET_SPEC=${spec}" SKIP_REGULAR_EXPRESSION "SKIPPED:"
                                              TIMEOUT 900)
    if(tests_LONG)
      set_tests_properties("${name}" PROPERTIES LABELS long)
    endif()
  endforeach()
endfunction()

set(true_claims bounds language mathematics means paths privacy tables unhinted)
# The examples use the same rules, so EasyCrypt sees these only in the long run.
set(more_true_claims agreement chains loops solved)
set(other_specs attempts errors too_good unrefuted wrong)
list(TRANSFORM true_claims PREPEND tests/specs/)
list(TRANSFORM more_true_claims PREPEND tests/specs/)
list(TRANSFORM other_specs PREPEND tests/specs/)

couplet_spec_tests("with EasyCrypt" examples library tests/specs/rules ${true_claims})
couplet_spec_tests("EasyCrypt alone" tests/specs/attempts)
couplet_spec_tests("verdict" examples library ${true_claims} ${more_true_claims} ${other_specs})
couplet_spec_tests("as hinted" tests/specs/rules)
couplet_spec_tests("printed hints" tests/specs/loops tests/specs/solved tests/specs/unhinted)

couplet_spec_tests("with EasyCrypt" LONG ${more_true_claims})
couplet_spec_tests("EasyCrypt alone" LONG tests/specs/too_good tests/specs/wrong)
couplet_spec_tests("same hints" LONG tests/specs/unhinted)
couplet_spec_tests("any part of the hints" LONG examples tests/specs/unhinted)
