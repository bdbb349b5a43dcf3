#include "couplet/derive/discharge.hpp"

#include "couplet/support/time_limit.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::derive {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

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

void Discharger::discharge(const Terms& hypotheses, const kernel::Obligations& obligations) {
  const kernel::Obligations open =
      filtered(obligations, [&](const auto& each) { return !kernel::is_evident(hypotheses, each.formula); });
  if (open.empty() || failures.size() >= enough_) return;
  const Terms known = joined(facts_, hypotheses);
  const lang::TermSet proved =
      prover_.proved_at_once(known, mapped(open, std::mem_fn(&kernel::Obligation::formula)));
  for (const kernel::Obligation& obligation : open) {
    if (failures.size() >= enough_) return;
    if (proved.contains(obligation.formula)) continue;
    const Task task(obligation.blame.span, message_of(obligation.blame));
    const Terms state = state_of(joined({obligation.formula}, known));
    const prover::Answer answer =
        prover_.check({known, obligation.formula, state, prover::Effort::Full, obligation.numeric});
    if (answer.argued) arguments.add(answer.argued);
    if (answer.valid()) continue;
    failures.push_back({obligation.blame, answer.validity == smt::Validity::Unknown, obligation.formula, hypotheses,
                        answer.values.empty() ? lang::Bindings() : lang::bind(state, answer.values)});
  }
}

Checked::Checked(const lang::Coupling& coupling, kernel::Justification proposed, Discharger discharger)
    : justification(std::move(proposed)) {
  const kernel::Justified proof = justify(justification, coupling);
  for_each_obligation(
      proof, [&](const Terms& known, const kernel::Obligations& due) { discharger.discharge(known, due); });
  // A potential leans on the invariants, so its failures would only echo theirs.
  for (const kernel::SideCondition& due :
       discharger.failures.empty() ? numeric_conditions(proof, coupling) : kernel::SideConditions())
    discharger.discharge(due.hypotheses, {due.obligation});
  discharger.discharge({}, kernel::conclusion_obligations(coupling));
  failures = std::move(discharger.failures);
  arguments = std::move(discharger.arguments);
}

}  // namespace couplet::derive
