#include "couplet/derive/derive.hpp"
#include "couplet/derive/paths.hpp"
#include "couplet/derive/potentials.hpp"

namespace couplet::derive {
namespace {

kernel::Checked check(const Problem& problem, kernel::Derivation derivation, std::size_t enough) {
  if (!derivation.step.is<rule::Path>()) choose_potentials(problem, derivation);
  return {problem.coupling, std::move(derivation),
          kernel::Discharger(problem.solver, problem.facts, smt::Effort::Full, enough)};
}

}  // namespace

Attempt follow(const Problem& problem, const Hints& hints, std::size_t enough) {
  if (const auto& via = problem.coupling.via) return {check(problem, {{rule::Via(), via->span}}, enough), {}};
  const Product product = hints.path ? Product() : align(problem, hints);
  const auto derive = [&](Midpoints midpoints) {
    return hints.path ? derive_path(problem, hints, midpoints)
                      : build_derivation(problem, hints, product, midpoints);
  };
  Derived brief = derive(Midpoints::BriefWhereNeeded);
  Attempt attempt = {check(problem, std::move(brief.derivation), enough), hints, brief.remarks, brief.unended};
  for (const kernel::Failure& failure : attempt.checked.failures()) {
    const Span& place = failure.blame.span;
    const auto is_there = [&](const lang::StatementPtr& loop) { return loop->span == place; };
    const Block loops = statements_of(
        joined(problem.coupling.programs.left->body, problem.coupling.programs.right->body), Form::While);
    if (failure.formula && std::ranges::any_of(loops, is_there))
      attempt.remarks.emplace_back(
          place, "this loop has no `potential` or `contracts`, so the mean of what follows it stands in");
  }
  // Exact midpoints grow with the square of the code, so past some length the brief ones have the last word.
  constexpr std::size_t most_stages = 250;
  std::size_t stages = 0;
  for_each_stage(product, [&](const Stage& /*stage*/) { ++stages; });
  if (attempt.checked.proved() || !brief.forgot || stages > most_stages) return attempt;
  kernel::Checked exact = check(problem, derive(Midpoints::Exact).derivation, 1);
  if (exact.proved()) attempt.checked = std::move(exact);
  return attempt;
}

}  // namespace couplet::derive
