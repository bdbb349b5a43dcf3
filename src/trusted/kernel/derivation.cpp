#include "couplet/trusted/kernel/derivation.hpp"

namespace couplet::kernel {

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

Terms terms_of(const Formulas& formulas) {
  return mapped(formulas, [](const Formula& formula) { return formula.term; });
}

}  // namespace couplet::kernel
