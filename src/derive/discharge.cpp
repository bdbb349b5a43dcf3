#include "couplet/derive/discharge.hpp"

#include "couplet/support/time_limit.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/surface/runs.hpp"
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

/// Whether a place is that of a hint which is written for other loops alone, or of another loop.
bool is_elsewhere(const lang::Coupling& coupling, const Span& place, const Span& loop) {
  std::vector<std::string> labels;
  for (const lang::Side side : lang::both_sides) {
    for (const lang::StatementPtr& each : statements_of<lang::form::While>(coupling.programs[side]->body)) {
      if (each->span == loop) labels.push_back(each->label);
      if (each->span == place && place != loop) return true;
    }
  }
  bool is_other = false;
  for (const lang::LoopHint& hint : hints_of(coupling).loops) {
    std::vector<Span> places = mapped(hint.invariants, std::mem_fn(&lang::Clause::span));
    for (const lang::PotentialHint& each : hint.potentials) append(places, {each.value.span, each.bound.span});
    if (hint.variant) places.push_back(hint.variant->span);
    if (hint.rounds.term) places.push_back(hint.rounds.span);
    if (!contains(places, place)) continue;
    if (contains(labels, hint.loops.left) || contains(labels, hint.loops.right)) return false;
    is_other = true;
  }
  return is_other;
}

const char* fault_of(prover::Gap::Kind kind) {
  constexpr std::array faults = {"", "step", "step/witness", "step/rest", "step/exists"};
  return faults.at(static_cast<std::size_t>(kind));
}

}  // namespace

const lang::ShowHint* show_for(const lang::Coupling& coupling, const kernel::Blame& blame) {
  for (const lang::ShowHint& each : hints_of(coupling).shows) {
    if (each.code == code_of(blame) && !(each.loop && is_elsewhere(coupling, blame.span, *each.loop))) return &each;
  }
  return nullptr;
}

void Discharger::search(const Terms& hypotheses, const kernel::Obligation& obligation) {
  const Terms known = joined(facts_, hypotheses);
  const Terms state = state_of(joined({obligation.formula}, known));
  const prover::Answer answer =
      prover_.check({known, obligation.formula, state, prover::Effort::Full, obligation.numeric});
  if (answer.argued) arguments.add(answer.argued);
  if (answer.valid()) return;
  failures.push_back({obligation.blame, answer.validity == smt::Validity::Unknown, obligation.formula, hypotheses,
                      answer.values.empty() ? lang::Bindings() : lang::bind(state, answer.values)});
}

void Discharger::discharge(const Terms& hypotheses, const kernel::Obligation& obligation,
                           const lang::Proof& proof) {
  const prover::Followed followed =
      prover_.follow(joined(facts_, hypotheses), obligation.formula, proof, prover::Effort::Full);
  if (followed.argued) arguments.add(followed.argued);
  for (const prover::Gap& gap : followed.gaps) {
    // What is left of an obligation after a `show` fails as that obligation.
    const bool is_left = gap.span == proof.span && coupling_ != nullptr;
    const bool is_whole = gap.kind == prover::Gap::Kind::Whole;
    const bool undecided = gap.validity == smt::Validity::Unknown;
    if (is_left) {
      failures.push_back({obligation.blame, undecided, obligation.formula, hypotheses});
      return;
    }
    failures.push_back({is_whole ? obligation.blame : kernel::Blame{gap.span, fault_of(gap.kind)},
                        undecided,
                        gap.goal,
                        joined(hypotheses, gap.assumed),
                        {},
                        true});
  }
}

void Discharger::discharge(const Terms& hypotheses, const kernel::Obligations& obligations) {
  const auto show_of = [&](const kernel::Obligation& each) {
    return coupling_ == nullptr ? nullptr : show_for(*coupling_, each.blame);
  };
  for (const kernel::Obligation& each : obligations) {
    if (const lang::ShowHint* show = show_of(each)) shown.insert(show->span);
  }
  const kernel::Obligations open =
      filtered(obligations, [&](const auto& each) { return !kernel::is_evident(hypotheses, each.formula); });
  if (open.empty() || failures.size() >= enough_) return;
  const lang::TermSet proved = prover_.proved_at_once(
      joined(facts_, hypotheses),
      mapped(filtered(open, std::not_fn(show_of)), std::mem_fn(&kernel::Obligation::formula)));
  for (const kernel::Obligation& obligation : open) {
    if (failures.size() >= enough_) return;
    // To give up takes long, and a second time at the same hint would tell the user nothing new.
    const auto is_alike = [&](const Failure& each) {
      return each.undecided && each.blame.span == obligation.blame.span &&
             code_of(each.blame) == code_of(obligation.blame) && lang::involves_series({each.formula});
    };
    if (proved.contains(obligation.formula) || std::ranges::any_of(failures, is_alike)) continue;
    const Task task(obligation.blame.span, message_of(obligation.blame));
    const lang::ShowHint* show = show_of(obligation);
    show != nullptr ? discharge(hypotheses, obligation, show->proof) : search(hypotheses, obligation);
  }
}

Checked::Checked(const lang::Coupling& coupling, kernel::Justification proposed, Discharger discharger)
    : justification(std::move(proposed)) {
  discharger.heed(coupling);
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
  shown = std::move(discharger.shown);
}

}  // namespace couplet::derive
