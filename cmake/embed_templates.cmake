# Writes the templates, the theories and the standard library under ROOT into the C++ source OUTPUT, so that the binary needs no data files.
file(GLOB_RECURSE paths RELATIVE "${ROOT}" "${ROOT}/templates/*" "${ROOT}/theories/*.ec" "${ROOT}/library/*")
list(SORT paths)
set(entries "")
foreach(path IN LISTS paths)
  file(READ "${ROOT}/${path}" text)
  string(REGEX REPLACE "^templates/" "" name "${path}")
  string(APPEND entries "      {\"${name}\", R\"template(${text})template\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"couplet/support/templates.hpp\"

// A certificate is longer than the standard asks compilers to allow; GCC and Clang allow it.
#pragma GCC diagnostic ignored \"-Woverlength-strings\"

const std::map<std::string, std::string_view>& couplet::embedded_templates() {
  static const std::map<std::string, std::string_view> templates = {
${entries}  };
  return templates;
}
")
