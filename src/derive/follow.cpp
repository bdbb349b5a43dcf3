#include "couplet/derive/derive.hpp"
#include "couplet/derive/paths.hpp"
#include "couplet/derive/potentials.hpp"

namespace couplet::derive {
namespace {

Checked check(const Problem& problem, kernel::Derivation derivation, std::size_t enough) {
  if (!derivation.step.is<rule::Path>()) choose_potentials(problem, derivation);
  return {problem.coupling, std::move(derivation), Discharger(problem.solver, problem.facts, enough)};
}

/// Also counts the stages.
Derived derive_cases(const Problem& problem, const Hints& hints, Midpoints midpoints, std::size_t& stages) {
  const auto first = std::ranges::find_if(hints.draws, [](const lang::DrawHint& each) { return bool(each.when); });
  if (first == hints.draws.end()) {
    const Product product = align(problem, hints);
    for_each_stage(product, [&](const Stage& /*stage*/) { ++stages; });
    return build_derivation(problem, hints, product, midpoints);
  }
  lang::Coupling hinted = problem.coupling;
  hinted.hints = hints;
  Derived whole = {{{rule::Case{first->when}, first->span}}};
  for (const bool holds : {true, false}) {
    const lang::Coupling part = in_case(hinted, {first->when, first->span}, holds);
    const bool never = problem.solver.proves(joined(problem.facts, terms_of(part.pre)), lang::boolean(false));
    Derived derived = never ? Derived{{{rule::Absurd(), first->span}}}
                            : derive_cases(problem.about(part), part.hints, midpoints, stages);
    if (first->when.is_true()) return derived;
    whole.derivation.premises.push_back(std::move(derived.derivation));
    whole.forgot = whole.forgot || derived.forgot;
    append(whole.remarks, derived.remarks);
    append(whole.unended, derived.unended);
  }
  return whole;
}

}  // namespace

lang::Coupling in_case(lang::Coupling coupling, const lang::Clause& condition, bool holds) {
  coupling.pre.push_back({holds ? condition.term : negation(condition.term), condition.span});
  std::erase_if(coupling.hints.draws,
                [&](const lang::DrawHint& each) { return each.when && (each.when == condition.term) != holds; });
  for (lang::DrawHint& each : coupling.hints.draws) each.when = holds ? Term() : each.when;
  return coupling;
}

Attempt follow(const Problem& problem, const Hints& hints, std::size_t enough) {
  if (const auto& via = problem.coupling.via) return {check(problem, {{rule::Via(), via->span}}, enough), {}};
  std::size_t stages = 0;
  const auto derive = [&](Midpoints midpoints) {
    return hints.path ? derive_path(problem, hints, midpoints) : derive_cases(problem, hints, midpoints, stages);
  };
  Derived brief = derive(Midpoints::BriefWhereNeeded);
  Attempt attempt = {check(problem, std::move(brief.derivation), enough), hints, brief.remarks, brief.unended};
  if (attempt.checked.proved() || !brief.forgot) return attempt;
  // Exact midpoints grow with the square of the code.
  constexpr std::size_t most_stages = 250;
  Checked again =
      check(problem, derive(stages > most_stages ? Midpoints::Frequent : Midpoints::Exact).derivation, 1);
  if (again.proved()) attempt.checked = std::move(again);
  return attempt;
}

}  // namespace couplet::derive
