// Obligations go to the solver. Only `Valid` counts.
#include "couplet/kernel/paths.hpp"
#include "couplet/kernel/potentials.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// The terms whose values make up a state: variables, constants, and calls of unknown functions with their
/// arguments.
Terms state_of(const Terms& formulas) {
  Terms terms = free_variables(formulas);
  const lang::TermSet free(terms.begin(), terms.end());
  lang::for_each_subterm(formulas, true, [&](const Term& term) {
    if (term.is(Op::Call) && !term.function().body &&
        std::ranges::all_of(free_variables(term), [&](const Term& each) { return free.contains(each); }))
      append(terms, joined({term}, term.args()));
  });
  return terms;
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
  const Obligations open =
      filtered(obligations, [&](const Obligation& each) { return !is_evident(hypotheses, each.formula); });
  if (open.empty() || failures_.size() >= enough_) return;
  const Terms goals = mapped(open, std::mem_fn(&Obligation::formula));
  definitions_.admit_calls(joined(known, goals));
  const lang::TermSet proved = solver_.proved_at_once(known, goals);
  for (const Obligation& obligation : open) {
    if (failures_.size() >= enough_) return;
    if (proved.contains(obligation.formula)) continue;
    const Task task(obligation.blame.span, obligation.blame.message);
    const Terms state = state_of(joined({obligation.formula}, known));
    const smt::Answer answer = solver_.check({known, obligation.formula, state, effort_, obligation.numeric});
    if (answer.valid()) continue;
    failures_.push_back({obligation.blame, answer.validity == smt::Validity::Unknown, obligation.formula,
                         hypotheses, obligation.numeric,
                         answer.values.empty() ? lang::Bindings() : lang::bind(state, answer.values)});
  }
}

void Discharger::discharge(const Proof& proof) {
  discharge(proof.pre, proof.obligations);
  Duties duties = joined(proof.progress.left, proof.progress.right);
  if (proof.path) append(duties, joined(proof.path->counting, proof.path->joining));
  for (const Duty& duty : duties) discharge(duty.hypotheses, {duty.obligation});
  for (const Proof& premise : proof.premises) discharge(premise);
}

Checked::Checked(const lang::Coupling& coupling, Derivation derivation, Discharger discharger)
    : derivation_(std::move(derivation)) {
  const Proof proof = apply_rules(derivation_, coupling);
  discharger.discharge(proof);
  // A potential leans on the invariants, so its failures would only echo theirs.
  const Duties numeric = discharger.failures().empty() ? numeric_duties(proof, coupling) : Duties();
  for (const Duty& duty : numeric) discharger.discharge(duty.hypotheses, {duty.obligation});
  discharger.discharge({}, conclusion_obligations(coupling));
  failures_ = discharger.failures();
}

}  // namespace couplet::kernel
