// Obligations go to the solver. Only `Valid` counts.
#include "couplet/kernel/paths.hpp"
#include "couplet/kernel/potentials.hpp"

#include "rules.hpp"
#include "states.hpp"

namespace couplet::kernel {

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
    const FailingState state(hypotheses, obligation);
    const smt::Answer answer =
        solver_.check({known, obligation.formula, state.probes(), effort_, obligation.numeric});
    if (answer.valid()) continue;
    const bool undecided =
        answer.validity == smt::Validity::Unknown || state.breaks(facts_, answer.values, solver_);
    failures_.push_back({obligation.blame, undecided,
                         undecided ? std::vector<std::string>() : state.details(answer.values),
                         obligation.numeric ? obligation.formula : Term(), hypotheses});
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
