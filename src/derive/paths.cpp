#include "couplet/derive/paths.hpp"

#include "couplet/derive/potentials.hpp"
#include "couplet/surface/names.hpp"

namespace couplet::derive {
namespace {

/// What the precondition says of the variables that no code writes, and the values that the loop finds in those
/// which it leaves alone.
kernel::Formulas lasting_facts(const Problem& problem, const kernel::PathClaims& claims) {
  const Terms steady =
      on_side(filtered(without_first(claims.state, 1),
                       [&](const Term& each) { return !contains(written_by({claims.loop}), each); }),
              Side::Left);
  const Terms set_before = on_side(written_by(claims.start.body), Side::Left);
  const Terms untouched = filtered(steady, [&](const Term& each) { return !contains(set_before, each); });
  kernel::Formulas facts;
  for (const lang::Clause& clause : problem.coupling.pre) {
    for (const Term& part : conjuncts(clause.term)) {
      const Term fact = move_side(part, Side::Right, Side::Left);
      if (reads_only(fact, untouched) && !kernel::is_evident(terms_of(facts), fact))
        facts.push_back({fact, clause.span});
    }
  }
  lang::Bindings values;
  if (lang::is_deterministic(claims.start.body)) execute(claims.start.body, Side::Left, values);
  for (const Term& each : steady) {
    if (values.contains(each) && reads_only(values[each], untouched))
      facts.push_back({equal(each, values[each]), claims.loop->span});
  }
  return facts;
}

/// The hints for the draws of one part of the program.
Hints hints_for_part(const Hints& hints, const lang::Coupling& part, const Terms& cell) {
  Hints within;
  const Block draws = statements_of<form::Sample>(part.programs.right->body);
  for (const lang::DrawHint& hint : hints.draws) {
    const bool unnamed = part.parameters != cell && contains(free_variables(hint.strategy.terms()), cell.at(0));
    lang::DrawHint own = hint;
    for (const Side side : both_sides)
      std::erase_if(own.draws[side], [&](const lang::StatementPtr& each) { return !contains(draws, each); });
    if (!unnamed && !own.draws.left.empty()) within.draws.push_back(std::move(own));
  }
  return within;
}

}  // namespace

rule::Path path_step(const Problem& problem, const lang::PathHint& hint) {
  const Block loops = statements_of<form::While>(problem.coupling.programs.left->body);
  const std::optional<Counter> counter = counter_of(*loops.at(0), Side::Left);
  if (!counter) {
    throw InputError(hint.span, "path", "a path needs a loop that counts its rounds",
                     {"its guard must compare a counter with a fixed end, as in `while t < steps`"});
  }
  rule::Path step = {hint.variable, hint.ends, hint.rate, counter->rounds_left};
  step.weight = hint.weight;
  if (hint.cell) step.cell = {hint.cell};
  if (hint.bound.term) step.cover = {{hint.bound.term, hint.bound.span}};
  for (const lang::Clause& clause : hint.invariants) {
    for (const Term& part : conjuncts(clause.term))
      step.invariant.push_back({part, clause.span, kernel::Role::Invariant});
  }
  for (const Term& each : step.followed()) {
    const Terms taken = joined(joined(names_in(problem.spec, problem.coupling), step.cell), step.before);
    step.before.push_back(fresh_variable(step.before.empty() ? "rounds" : "fixed", each.type(), taken));
  }
  try {
    append(step.invariant, lasting_facts(problem, kernel::PathClaims(step, problem.coupling, hint.span)));
  } catch (const kernel::Misapplied& error) {
    throw InputError(hint.span, "path", error.what());
  }
  return step;
}

Proposal derive_path(const Problem& problem, const Hints& hints, Midpoints midpoints) {
  const rule::Path step = path_step(problem, *hints.path);
  const kernel::PathClaims claims(step, problem.coupling, hints.path->span);
  Proposal whole = {{step, hints.path->span}};
  for (const kernel::PathPart& part : claims.parts) {
    const Problem own = {problem.spec, part.claim, problem.facts, problem.solver};
    const Hints within = part.claim.is_claim() ? Hints() : hints_for_part(hints, part.claim, step.cell);
    Derived derived = build_derivation(own, within, align(own, within), midpoints);
    whole.justification.premises.push_back(std::move(derived.derivation));
    whole.forgot = whole.forgot || derived.forgot;
    append(whole.remarks, derived.remarks);
  }
  return whole;
}

}  // namespace couplet::derive
