#include "couplet/surface/names.hpp"

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/strings.hpp"

namespace couplet::lang {

std::size_t axiom_count(const Spec& spec) {
  return assumptions_of(spec).size() + static_cast<std::size_t>(std::ranges::count_if(
                                           spec.functions, [](const auto& each) { return each->is_mass; }));
}

Terms names_in(const Spec& spec, const Coupling& coupling) {
  Terms names =
      joined(joined(coupling.programs.left->variables, coupling.programs.right->variables), coupling.outcomes());
  for (const auto& function : spec.functions) names.push_back(call(*function, function->parameters));
  for (const Type& type : spec.enumerations) {
    for (const std::string& member : type.members()) names.push_back(variable(member, Side::Own, type));
  }
  return names;
}

bool declares(const Spec& spec, const std::string& name) {
  const auto is_named = [&](const auto& each) { return each->name == name; };
  return std::ranges::any_of(spec.functions, is_named) || std::ranges::any_of(spec.tables, is_named);
}

bool has_member(const Spec& spec, const std::string& name) {
  return std::ranges::any_of(spec.enumerations, [&](const Type& type) { return contains(type.members(), name); });
}

bool has_variable(const Spec& spec, const std::string& name) {
  return std::ranges::any_of(spec.programs, [&](const auto& program) {
    return name == "res" || std::ranges::find(program->variables, name, &Term::name) != program->variables.end();
  });
}

std::string as_written(const Coupling& coupling, const std::string& text) {
  return coupling.is_claim() ? replaced(text, "{1}", "") : text;
}

}  // namespace couplet::lang
