#include "couplet/kernel/derivation.hpp"

#include "couplet/support/collections.hpp"

namespace couplet::kernel {
namespace {

template <class... Rules>
std::vector<Rule> one_of_each(const std::variant<Rules...>& /*any*/) {
  return {Rules()...};
}

}  // namespace

rule::Shape Step::shape() const {
  return std::visit([](const auto& each) { return each.shape; }, rule);
}

Term Step::ghost() const {
  if (const auto* remember = as<rule::Remember>()) return remember->ghost;
  const auto* loop = as<rule::WhileOneSide>();
  return loop != nullptr ? loop->ghost : Term();
}

const Formulas* Step::invariant() const {
  return std::visit(
      [](const auto& each) -> const Formulas* {
        if constexpr (requires { each.invariant; }) return &each.invariant;
        return nullptr;
      },
      rule);
}

const Potentials* Step::potentials() const {
  return std::visit(
      [](const auto& each) -> const Potentials* {
        if constexpr (requires { each.potentials; }) return &each.potentials;
        return nullptr;
      },
      rule);
}

std::optional<Rule> rule_named(std::string_view name) {
  for (const Rule& each : one_of_each(Rule())) {
    if (Step{each}.shape().name == name) return each;
  }
  return std::nullopt;
}

Terms terms_of(const Formulas& formulas) {
  return mapped(formulas, [](const Formula& formula) { return formula.term; });
}

}  // namespace couplet::kernel
