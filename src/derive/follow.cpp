#include "couplet/derive/derive.hpp"
#include "couplet/derive/paths.hpp"
#include "couplet/derive/potentials.hpp"
#include "couplet/derive/ratios.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/proofs.hpp"

namespace couplet::derive {
namespace {

Checked check(const Problem& problem, const Hints& hints, kernel::Justification by, std::size_t enough) {
  if (by.is<rule::Direct>()) by = justification_for(problem, hints, std::move(by.premises[0]));
  const auto checked_by = [&](kernel::Justification chosen) {
    return Checked(problem.theorem(), std::move(chosen), Discharger(problem.solver, problem.facts, enough));
  };
  Checked checked = checked_by(std::move(by));
  const auto is_move = [](const Failure& each) { return each.blame.fault == "mean-moves/each"; };
  if (std::ranges::none_of(checked.failures, is_move)) return checked;
  // A large move may be rare enough.
  std::get<rule::BoundedMoves>(checked.justification.rule).each_run = false;
  return checked_by(checked.justification);
}

/// Also counts the stages.
Derived derive_cases(const Problem& problem, const Hints& hints, Midpoints midpoints, std::size_t& stages) {
  const auto first = std::ranges::find_if(hints.draws, [](const lang::DrawHint& each) { return bool(each.when); });
  if (first == hints.draws.end()) {
    const Alignment product = align(problem, hints);
    for_each_stage(product, [&](const Stage& /*stage*/) { ++stages; });
    return build_derivation(problem, hints, product, midpoints);
  }
  lang::Coupling hinted = problem.coupling;
  set_hints(hinted, hints);
  Derived whole = {{{rule::Case{first->when}, first->span}}};
  for (const bool holds : {true, false}) {
    const lang::Coupling part = in_case(hinted, {first->when, first->span}, holds);
    const bool never = problem.solver.proves(joined(problem.facts, terms_of(part.pre)), lang::boolean(false));
    Derived derived = never ? Derived{{{rule::Absurd(), first->span}}}
                            : derive_cases(problem.about(part), hints_of(part), midpoints, stages);
    if (first->when.is_true()) return derived;
    whole.derivation.premises.push_back(std::move(derived.derivation));
    whole.forgot = whole.forgot || derived.forgot;
    append(whole.remarks, derived.remarks);
    append(whole.unended, derived.unended);
  }
  return whole;
}

}  // namespace

prover::Answer Problem::try_quickly(const kernel::SideCondition& due) const {
  const Terms known = joined(facts, due.hypotheses);
  const lang::ShowHint* show = show_for(coupling, due.obligation.blame);
  if (show == nullptr)
    return solver.check({known, due.obligation.formula, {}, prover::Effort::Quick, due.obligation.numeric});
  const auto argued = solver.follow(known, due.obligation.formula, show->proof, prover::Effort::Quick).argued;
  return {argued ? smt::Validity::Valid : smt::Validity::Unknown, {}, argued};
}

lang::Coupling in_case(lang::Coupling coupling, const lang::Clause& condition, bool holds) {
  coupling.pre.push_back({holds ? condition.term : negation(condition.term), condition.span});
  Hints hints = hints_of(coupling);
  std::erase_if(hints.draws,
                [&](const lang::DrawHint& each) { return each.when && (each.when == condition.term) != holds; });
  for (lang::DrawHint& each : hints.draws) each.when = holds ? Term() : each.when;
  set_hints(coupling, hints);
  return coupling;
}

Attempt follow(const Problem& problem, const Hints& hints, std::size_t enough) {
  if (const auto& via = problem.coupling.via) return {check(problem, hints, {rule::Via(), via->span}, enough), {}};
  std::size_t stages = 0;
  const auto derive = [&](Midpoints midpoints) {
    if (hints.path) return derive_path(problem, hints, midpoints);
    Derived derived = derive_cases(problem, hints, midpoints, stages);
    return Proposal{directly(std::move(derived.derivation)), derived.forgot, derived.remarks, derived.unended};
  };
  Proposal brief = derive(Midpoints::BriefWhereNeeded);
  Attempt attempt = {check(problem, hints, std::move(brief.justification), enough), hints, brief.remarks,
                     brief.unended};
  if (attempt.checked.proved() || !brief.forgot) return attempt;
  // Exact midpoints grow with the square of the code.
  constexpr std::size_t most_stages = 250;
  Checked again =
      check(problem, hints, derive(stages > most_stages ? Midpoints::Frequent : Midpoints::Exact).justification, 1);
  if (again.proved()) attempt.checked = std::move(again);
  return attempt;
}

}  // namespace couplet::derive
