#include "couplet/surface/proofs.hpp"

namespace couplet::kernel {
namespace {

template <class... Rules>
std::vector<Rule> one_of_each(const std::variant<Rules...>& /*any*/) {
  return {Rules()...};
}

}  // namespace

Terms ghosts_in(const Step& step, std::size_t premise) {
  if (const auto* loops = step.as<rule::Advance>())
    return premise + 1 < step.shape().premises ? Terms{loops->ghost} : Terms();
  if (premise > 0) return {};
  if (const auto* remember = step.as<rule::Remember>()) return {remember->ghost};
  if (const auto* loop = step.as<rule::WhileOneSide>()) return {loop->ghost};
  if (const auto* loop = step.as<rule::WhileAsDraw>()) return {loop->outcome};
  const auto* nest = step.as<rule::Nest>();
  return nest != nullptr ? Terms{nest->ghost, nest->mark} : Terms();
}

std::optional<Rule> rule_named(std::string_view name) {
  for (const Rule& each : one_of_each(Rule())) {
    if (Step{each}.shape().name == name) return each;
  }
  return std::nullopt;
}

Derivation derivation_of(const Proof& proof) { return {*proof.step, mapped(proof.premises, derivation_of)}; }

Justification directly(Derivation derivation) {
  Justification justification = {rule::Direct(), derivation.step.span};
  justification.premises.push_back(std::move(derivation));
  return justification;
}

}  // namespace couplet::kernel
