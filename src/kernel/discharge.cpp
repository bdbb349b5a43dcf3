// Obligations go to the solver. Only `Valid` counts.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/support/text.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

constexpr std::size_t most_shown = 24;

/// The variables, constants and values of unknown functions that a reader needs to follow a failure.
Terms state_terms(const Terms& formulas) {
  const Terms free = free_variables(formulas);
  Terms shown = free;
  lang::for_each_subterm(formulas, false, [&](const Term& term) {
    if (!term.is(Op::Call) || (term.function().body && !term.function().shrinking)) return;
    const Terms read = free_variables(term);
    if (std::ranges::all_of(read,
                            [&](const Term& each) { return contains(free, each) && each.side() != Side::Logical; }))
      shown.push_back(term);
  });
  shown.resize(std::min(shown.size(), most_shown));
  return shown;
}

/// A variable that the kernel made is a later value of the variable it is named after.
std::string label_of(const Term& term) {
  const std::string text = to_string(term);
  if (text.ends_with("#middle")) return replaced(text, "#middle", " in the middle program");
  return text.find('#') == std::string::npos ? text : "new " + text.substr(0, text.find('#'));
}

Failure describe(const Obligation& obligation, const Terms& shown, const smt::Answer& answer) {
  Failure failure = {obligation.blame, answer.validity == smt::Validity::Unknown};
  const auto& exhibits = obligation.blame.exhibits;
  std::vector<std::string> exhibited;
  std::vector<std::string> state;
  for (std::size_t i = 0; i < answer.values.size(); ++i) {
    if (!answer.values[i]) continue;
    const std::string value = to_string(answer.values[i]);
    if (i < exhibits.size()) {
      exhibited.push_back(fmt::format("{}: {}", exhibits[i].first, value));
    } else {
      state.push_back(fmt::format("{} = {}", label_of(shown[i]), value));
    }
  }
  std::ranges::sort(state);
  if (!exhibited.empty()) failure.details.push_back(join(exhibited, "; "));
  if (!state.empty()) failure.details.push_back("the solver's state: " + join(state, ", "));
  return failure;
}

}  // namespace

bool is_evident(const Terms& hypotheses, const Term& formula) {
  if (formula.is_true() || contains(hypotheses, formula)) return true;
  if (formula.is(Op::Implies)) return is_evident(joined(hypotheses, conjuncts(formula.arg(0))), formula.arg(1));
  if (formula.is(Op::And))
    return std::ranges::all_of(formula.args(), [&](const Term& part) { return is_evident(hypotheses, part); });
  return (formula.is(Op::Equal) || formula.is(Op::Iff)) && formula.arg(0) == formula.arg(1);
}

void Discharger::discharge(const Terms& hypotheses, const Obligations& obligations) {
  const Terms known = joined(facts_, hypotheses);
  for (const Obligation& obligation : obligations) {
    if (failures_.size() >= enough_ || is_evident(hypotheses, obligation.formula)) continue;
    const Terms exhibits = mapped(obligation.blame.exhibits, [](const auto& exhibit) { return exhibit.second; });
    const Terms shown = effort_ == smt::Effort::Full
                            ? joined(exhibits, state_terms(joined({obligation.formula}, hypotheses)))
                            : Terms();
    const smt::Answer answer = solver_.check({known, obligation.formula, shown, effort_});
    if (!answer.valid()) failures_.push_back(describe(obligation, shown, answer));
  }
}

void Discharger::discharge(const Proof& proof) {
  discharge(proof.pre, proof.obligations);
  for (const Proof& premise : proof.premises) discharge(premise);
}

Checked::Checked(const lang::Coupling& coupling, Derivation derivation, Discharger discharger)
    : derivation_(std::move(derivation)) {
  discharger.discharge(apply_rules(derivation_, coupling));
  discharger.discharge({}, conclusion_obligations(coupling));
  failures_ = discharger.failures();
}

}  // namespace couplet::kernel
