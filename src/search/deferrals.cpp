// Proofs about the programs in which tables are deferred.
#include "couplet/surface/deferrals.hpp"

#include "couplet/search/prove.hpp"
#include "couplet/surface/names.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

/// A hint for each table of these sides that the programs read only by cells.
std::vector<lang::DeferHint> deferrable(const Problem& problem, const std::vector<Side>& sides) {
  std::vector<lang::DeferHint> found;
  lang::Coupling coupling = problem.coupling;
  for (const Side side : sides) {
    for (const lang::StatementPtr& draw : statements_of<form::Sample>(problem.coupling.programs[side]->body)) {
      const auto names_it = [&](const lang::DrawHint& each) { return contains(each.draws[side], draw); };
      if (!draw->distribution().is(lang::Distribution::Kind::Each) ||
          std::ranges::any_of(hints_of(coupling).draws, names_it))
        continue;
      const Terms taken = names_in(problem.spec, coupling);
      const std::string name = lang::fresh_variable("fresh", lang::Type::boolean(), taken).name();
      lang::DeferHint hint = deferral_of(coupling, side, draw->target(), name, taken, draw->span);
      try {
        hint.deferred = std::make_shared<const kernel::Deferred>(hint.step, coupling, hint.span);
      } catch (const kernel::Misfit&) {
        continue;
      }
      hint.inferred = true;
      coupling.programs = hint.deferred->coupling.programs;
      found.push_back(std::move(hint));
    }
  }
  return found;
}

}  // namespace

Attempt by_deferrals(const Problem& problem, const std::vector<lang::DeferHint>& deferrals, bool infer) {
  Hints hints = hints_of(problem.coupling);
  hints.deferrals = deferrals;
  for (std::size_t i = 0; i < deferrals.size(); ++i) {
    // It did not fit when it was read, and this says why.
    if (!deferrals[i].deferred)
      kernel::Deferred(deferrals[i].step, i == 0 ? problem.coupling : deferrals[i - 1].deferred->coupling,
                       deferrals[i].span);
  }
  for (const lang::DeferHint& each : deferrals) {
    const lang::Clause left_out = hints.ratio ? hints.ratio->left_out : lang::Clause();
    if (left_out.term && mentions(left_out.term, on_side(each.step.table, each.step.side)))
      throw kernel::Misfit({left_out.span, "defer-claim", {}, each.step.table.name()});
  }
  lang::Coupling deferred = with_deferrals(problem.coupling, hints);
  hints.deferrals.clear();
  hints.fresh =
      mapped(deferrals, [](const lang::DeferHint& each) { return on_side(each.step.fresh, each.step.side); });
  set_hints(deferred, hints);
  Attempt attempt = as_it_is(problem.about(deferred), infer);
  attempt.hints.deferrals = deferrals;
  Checked& checked = attempt.checked;
  Discharger discharger(problem.solver, problem.facts, most_failures);
  discharger.heed(problem.coupling);
  for (auto each = deferrals.rbegin(); each != deferrals.rend(); ++each) {
    const auto then = std::make_shared<const kernel::Justification>(std::move(checked.justification));
    checked.justification = {rule::Defer{each->step, then}, each->span};
    for (const kernel::SideCondition& due : each->deferred->conditions)
      discharger.discharge(due.hypotheses, {due.obligation});
  }
  checked.failures = joined(discharger.failures, checked.failures);
  checked.shown.merge(discharger.shown);
  for (const auto& each : discharger.arguments.all()) checked.arguments.add(each);
  return attempt;
}

std::optional<Attempt> find_deferrals(const Problem& problem) {
  std::vector<std::size_t> tried;
  for (const std::vector<Side>& sides : {std::vector{Side::Left, Side::Right}, {Side::Left}, {Side::Right}}) {
    const std::vector<lang::DeferHint> deferrals = deferrable(problem, sides);
    // One side alone is tried only if both have a table.
    if (deferrals.empty() || (!tried.empty() && tried[0] == deferrals.size())) continue;
    tried.push_back(deferrals.size());
    try {
      if (Attempt attempt = by_deferrals(problem, deferrals, true); attempt.checked.proved()) return attempt;
    } catch (const InputError&) {
      // The user's hints are about the program as it is written.
    } catch (const kernel::Misfit&) {
      // Or what they leave out reads the table.
    }
  }
  return std::nullopt;
}

}  // namespace couplet::search
