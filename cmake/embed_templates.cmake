# Writes the files under FOLDER into the C++ source OUTPUT, so that the binary needs no data files.
file(GLOB_RECURSE names RELATIVE "${FOLDER}" "${FOLDER}/*")
list(SORT names)
set(entries "")
foreach(name IN LISTS names)
  file(READ "${FOLDER}/${name}" text)
  string(APPEND entries "      {\"${name}\", R\"template(${text})template\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"couplet/support/templates.hpp\"

const std::map<std::string, std::string_view>& couplet::embedded_templates() {
  static const std::map<std::string, std::string_view> templates = {
${entries}  };
  return templates;
}
")
