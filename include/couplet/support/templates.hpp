// The Mustache files of templates/, built into the binary.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace couplet {

struct Fields;
/// Text, a switch for a section, or the rows that a section repeats over.
using Field = std::variant<std::string, bool, std::vector<Fields>>;

struct Fields {
  std::map<std::string, Field> values;

  Fields() = default;
  Fields(std::initializer_list<std::pair<const std::string, Field>> fields) : values(fields) {}
};

/// Fills in templates/<name>. Tags are written `<%name%>`, since braces are everywhere in EasyCrypt and LaTeX.
/// Nothing is escaped here: the caller knows which language a field is in.
std::string fill_template(const std::string& name, const Fields& fields = {});

/// Defined in the file that the build generates from templates/ and theories/.
const std::map<std::string, std::string_view>& embedded_templates();

}  // namespace couplet
