// A claim under contradictory assumptions holds, but says nothing.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

bool impossible(const Terms& formulas, smt::Solver& solver) {
  return !formulas.empty() && solver.check({formulas, lang::boolean(false), {}, smt::Effort::Glance}).valid();
}

/// The first clause that `known` and the clauses before it rule out.
std::optional<Span> first_impossible(Terms known, const lang::Clauses& clauses, smt::Solver& solver) {
  if (clauses.empty() || !impossible(joined(known, terms_of(clauses)), solver)) return std::nullopt;
  for (const lang::Clause& clause : clauses) {
    known.push_back(clause.term);
    if (impossible(known, solver)) return clause.span;
  }
  return clauses.back().span;
}

}  // namespace

Diagnostics find_contradictions(const lang::Spec& spec, smt::Solver& solver) {
  const std::vector<std::string> why = {"every claim would follow, so none would mean anything"};
  lang::Clauses assumptions;
  for (const lang::Fact& fact : spec.facts) {
    if (fact.assumed) assumptions.push_back({fact.formula, fact.span});
  }
  Diagnostics errors;
  for (const auto& coupling : spec.couplings) {
    if (const auto span = first_impossible(spec.assumptions(), coupling->pre, solver)) {
      errors.push_back({*span, "contradiction",
                        "no input meets this precondition: it contradicts itself or the assumptions", why});
    }
  }
  // A precondition that can be met vouches for the assumptions too.
  const bool vouched =
      errors.empty() && std::ranges::any_of(spec.couplings, [](const auto& each) { return !each->pre.empty(); });
  if (const auto span = vouched ? std::nullopt : first_impossible({}, assumptions, solver)) {
    return {{*span, "contradiction", "this assumption contradicts itself or those before it", why}};
  }
  return errors;
}

}  // namespace couplet::kernel
