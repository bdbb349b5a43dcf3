#include "couplet/support/templates.hpp"

#include <stdexcept>

#include <kainjow/mustache.hpp>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"

namespace couplet {
namespace {

namespace mustache = kainjow::mustache;

mustache::data to_data(const Fields& fields) {
  mustache::data object;
  for (const auto& [name, field] : fields.values) {
    if (const auto* text = std::get_if<std::string>(&field)) {
      object.set(name, *text);
    } else if (const auto* flag = std::get_if<bool>(&field)) {
      object.set(name, mustache::data(*flag));
    } else {
      mustache::data rows(mustache::data::type::list);
      for (const Fields& row : std::get<std::vector<Fields>>(field)) rows.push_back(to_data(row));
      object.set(name, rows);
    }
  }
  return object;
}

/// Mustache drops a line that holds only the start or end of a section, but this engine does not.
std::string without_section_lines(std::string_view text) {
  std::string out;
  for (const std::string& line : lines_of(text)) {
    const bool section = line.starts_with("<%#") || line.starts_with("<%^") || line.starts_with("<%/");
    out += section && line.find("%>") + 2 == line.size() ? line : line + "\n";
  }
  return out;
}

}  // namespace

std::string fill_template(const std::string& name, const Fields& fields) {
  mustache::mustache text("{{=<% %>=}}" + without_section_lines(embedded_templates().at(name)));
  if (!text.is_valid()) throw std::logic_error("template " + name + ": " + text.error_message());
  text.set_custom_escape([](const std::string& raw) { return raw; });
  return text.render(to_data(fields));
}

}  // namespace couplet
