# Sources that are made at build time: the parser, and the built-in templates.
set(generated "${PROJECT_BINARY_DIR}/generated")

find_program(ANTLR4_TOOL antlr4 REQUIRED)
find_path(ANTLR4_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR4_RUNTIME antlr4-runtime REQUIRED)

# A parser from the 4.9 tool does not load in the 4.10 runtime, nor the other way round, and some systems pair them.
execute_process(COMMAND "${ANTLR4_TOOL}" OUTPUT_VARIABLE antlr_banner ERROR_QUIET)
if(antlr_banner MATCHES "Version ([0-9]+\\.[0-9]+)")
  set(tool_is_new FALSE)
  if(CMAKE_MATCH_1 VERSION_GREATER_EQUAL 4.10)
    set(tool_is_new TRUE)
  endif()
  set(runtime_is_new FALSE)
  if(EXISTS "${ANTLR4_INCLUDE}/atn/SerializedATNView.h")
    set(runtime_is_new TRUE)
  endif()
  if(NOT tool_is_new STREQUAL runtime_is_new)
    message(FATAL_ERROR "The ANTLR tool is ${CMAKE_MATCH_1}, and its runtime is from the other side of 4.10. "
                        "Name a tool of the runtime's version with -DANTLR4_TOOL=...; see docs/install.md.")
  endif()
endif()

# The runtime's umbrella header includes one that clang rejects and we do not use, so a copy leaves it out.
file(READ "${ANTLR4_INCLUDE}/antlr4-runtime.h" umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(CONFIGURE OUTPUT "${generated}/antlr4-runtime.h" CONTENT "${umbrella}" @ONLY)

set(parser_sources "${generated}/CoupletLexer.cpp" "${generated}/CoupletParser.cpp")
add_custom_command(
  OUTPUT ${parser_sources} "${generated}/CoupletLexer.h" "${generated}/CoupletParser.h"
  COMMAND "${ANTLR4_TOOL}" -Dlanguage=Cpp -encoding UTF-8 -Werror -no-listener -no-visitor -package grammar
          -o "${generated}" CoupletLexer.g4 CoupletParser.g4
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/grammar"
  DEPENDS grammar/CoupletLexer.g4 grammar/CoupletParser.g4
  COMMENT "Generating the parser"
  VERBATIM)
add_library(couplet_grammar STATIC ${parser_sources})
# The generated code has u8 literals that C++20 rejects.
set_target_properties(couplet_grammar PROPERTIES CXX_STANDARD 17)
target_compile_options(couplet_grammar PRIVATE -w)
target_include_directories(couplet_grammar SYSTEM PUBLIC "${generated}" "${ANTLR4_INCLUDE}")
target_link_libraries(couplet_grammar PUBLIC "${ANTLR4_RUNTIME}")

file(GLOB_RECURSE template_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/templates/*" "${PROJECT_SOURCE_DIR}/theories/*.ec"
     "${PROJECT_SOURCE_DIR}/library/*")
add_custom_command(
  OUTPUT "${generated}/templates.cpp"
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${generated}/templates.cpp"
          -P "${PROJECT_SOURCE_DIR}/cmake/embed_templates.cmake"
  DEPENDS ${template_files} cmake/embed_templates.cmake
  COMMENT "Embedding the templates"
  VERBATIM)
