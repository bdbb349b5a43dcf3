// What an instance must give values to, and what those values must meet.
#include "couplet/exact/evaluation.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::exact {
namespace {

using Functions = std::vector<const lang::Function*>;

Functions unknowns_in(const Terms& terms) {
  Functions found;
  lang::for_each_subterm(terms, true, [&](const Term& term) {
    if (term.is(lang::Op::Call) && !term.function().body) add_unique(found, &term.function());
  });
  return found;
}

bool bears_on(const Term& assumption, const Functions& unknowns) {
  const Functions mentioned = unknowns_in({assumption});
  return mentioned.empty() || std::ranges::find_first_of(mentioned, unknowns) != mentioned.end();
}

}  // namespace

Functions unknowns_of(const lang::Spec& spec, const lang::Coupling& coupling) {
  Terms terms = joined(terms_of(coupling.pre), coupling.final_terms());
  for (const lang::Conclusion& each : coupling.conclusions) append(terms, each.initial_terms());
  for (const lang::Side side : lang::both_sides) {
    const lang::Program& program = *coupling.programs[side];
    append(terms, joined(expressions_in(program.body), {program.result}));
    for (const auto& draw : statements_of(program.body, lang::Statement::Kind::Sample)) {
      if (draw->distribution.masses != nullptr) terms.push_back(draw->distribution.mass(draw->target));
      if (!draw->distribution.table) continue;
      for (const lang::Row& row : draw->distribution.table->rows) append(terms, {row.value, row.weight});
    }
  }
  Functions unknowns;
  for (Functions more = unknowns_in(terms); more.size() > unknowns.size(); more = unknowns_in(terms)) {
    unknowns = more;
    append(terms,
           filtered(spec.assumptions(), [&](const Term& assumption) { return bears_on(assumption, unknowns); }));
  }
  std::ranges::sort(unknowns, {}, &lang::Function::span);
  return unknowns;
}

lang::Clauses conditions_of(const lang::Spec& spec, const lang::Coupling& coupling) {
  const Functions unknowns = unknowns_of(spec, coupling);
  lang::Clauses conditions;
  for (const lang::Fact& fact : spec.facts) {
    if (fact.assumed && bears_on(fact.formula, unknowns)) conditions.push_back({fact.formula, fact.span});
  }
  return joined(conditions, coupling.pre);
}

std::optional<lang::Clause> unmet_condition(const lang::Clauses& conditions, const Instance& instance,
                                            smt::Solver* solver) {
  constexpr std::size_t steps = 5'000'000;
  Evaluator evaluator(instance, {steps}, solver);
  for (const lang::Clause& condition : conditions) {
    if (!evaluator.closed(substitute(condition.term, instance.inputs)).is_true()) return condition;
  }
  return std::nullopt;
}

}  // namespace couplet::exact
