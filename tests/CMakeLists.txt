file(GLOB trial_sources CONFIGURE_DEPENDS "soundness/*.cpp")
list(FILTER trial_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(couplet_trials STATIC ${trial_sources})
target_link_libraries(couplet_trials PUBLIC couplet_check)
target_compile_definitions(couplet_trials PUBLIC COUPLET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_executable(couplet_soundness soundness/main.cpp)
target_link_libraries(couplet_soundness PRIVATE couplet_trials CLI11::CLI11)

add_library(couplet_client STATIC editor/client.cpp)
target_compile_definitions(couplet_client PUBLIC COUPLET_PROGRAM="$<TARGET_FILE:couplet>")
target_link_libraries(couplet_client PUBLIC couplet_lsp nlohmann_json::nlohmann_json)
add_executable(measure_server editor/measure.cpp)
target_link_libraries(measure_server PRIVATE couplet_client)

find_package(Catch2 REQUIRED)
include(Catch)
find_path(RAPIDCHECK_INCLUDE rapidcheck.h REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

file(GLOB test_sources CONFIGURE_DEPENDS "*.cpp")
add_library(couplet_test_objects OBJECT ${test_sources})
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # it reads Catch2 another way

target_include_directories(couplet_test_objects SYSTEM PRIVATE "${RAPIDCHECK_INCLUDE}")
target_link_libraries(couplet_test_objects PUBLIC couplet_trials couplet_artifact couplet_client Catch2::Catch2
                                                  "${RAPIDCHECK_LIBRARY}")
add_executable(couplet_tests)
target_link_libraries(couplet_tests PRIVATE couplet_test_objects)
catch_discover_tests(couplet_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 2400)
include(specs.cmake)

# The same tests, on a copy of the kernel in which scripts/mutate-kernel can switch off any one side condition.
foreach(module IN ITEMS kernel logic theorems)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/src/trusted"
       "${PROJECT_SOURCE_DIR}/src/trusted/${module}/*.cpp")
  foreach(source IN LISTS sources)
    string(REPLACE "/" "_" copy "mutable_${source}")
    add_custom_command(
      OUTPUT "${copy}"
      COMMAND sed -E "s,^( +)(require|oblige|fits)\\(,\\1if (!is_removed(\"${source}\"\\, __LINE__)) \\2(,"
              "${PROJECT_SOURCE_DIR}/src/trusted/${source}" > "${copy}"
      DEPENDS "${PROJECT_SOURCE_DIR}/src/trusted/${source}"
      VERBATIM)
    set_source_files_properties("${copy}" PROPERTIES INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/src/trusted/${module}")
    list(APPEND mutable_sources "${copy}")
  endforeach()
endforeach()
add_executable(couplet_mutant_tests EXCLUDE_FROM_ALL ${mutable_sources})
target_compile_options(couplet_mutant_tests PRIVATE -O0 -include "${CMAKE_CURRENT_SOURCE_DIR}/soundness/mutant.hpp")
target_link_libraries(couplet_mutant_tests PRIVATE couplet_test_objects)
