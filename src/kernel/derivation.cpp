#include "couplet/kernel/derivation.hpp"

#include "couplet/support/collections.hpp"

namespace couplet::kernel {
namespace {

template <class... Rules>
std::vector<Rule> one_of_each(const std::variant<Rules...>& /*any*/) {
  return {Rules()...};
}

}  // namespace

Rule::Rule() = default;
Rule::Rule(const Rule& other) = default;
Rule::Rule(Rule&& other) noexcept = default;
Rule& Rule::operator=(const Rule& other) = default;
Rule& Rule::operator=(Rule&& other) noexcept = default;
Rule::~Rule() = default;

rule::Shape Step::shape() const {
  return std::visit([](const auto& each) { return each.shape; }, rule);
}

Term Pace::alone(Side side) const {
  if (side == Side::Left || when.left.is_false() || when.right.is_false()) return when[side];
  return lang::all_of({negation(when.left), when.right});
}

Term Pace::together() const {
  const Terms possible = filtered(Terms{when.left, when.right}, [](const Term& each) { return !each.is_false(); });
  return lang::all_of(mapped(possible, lang::negation));
}

Terms Step::ghosts_in(std::size_t premise) const {
  if (const auto* loops = as<rule::Advance>())
    return premise + 1 < shape().premises ? Terms{loops->ghost} : Terms();
  if (premise > 0) return {};
  if (const auto* remember = as<rule::Remember>()) return {remember->ghost};
  if (const auto* loop = as<rule::WhileOneSide>()) return {loop->ghost};
  if (const auto* loop = as<rule::WhileAsDraw>()) return {loop->outcome};
  const auto* nest = as<rule::Nest>();
  return nest != nullptr ? Terms{nest->ghost, nest->mark} : Terms();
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
