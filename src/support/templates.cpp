#include "couplet/support/templates.hpp"

#include <stdexcept>

#include <kainjow/mustache.hpp>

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

}  // namespace

std::string fill_template(const std::string& name, const Fields& fields) {
  mustache::mustache text("{{=<% %>=}}" + std::string(embedded_templates().at(name)));
  if (!text.is_valid()) throw std::logic_error("template " + name + ": " + text.error_message());
  text.set_custom_escape([](const std::string& raw) { return raw; });
  return text.render(to_data(fields));
}

}  // namespace couplet
