// What an instance must give values to, and what those values must meet.
#include "couplet/exact/evaluation.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::exact {
namespace {

using Functions = std::vector<const lang::Function*>;
using Names = std::set<std::string>;

void add_abstract_types(const lang::Type& type, Names& names) {
  if (type.is(lang::Kind::Abstract)) names.insert(type.name());
  for (const lang::Type& part : type.parts()) add_abstract_types(part, names);
}

/// What some terms leave open.
struct Openings {
  explicit Openings(const Terms& terms) {
    lang::for_each_subterm(terms, true, [&](const Term& term) {
      if (term.is(lang::Op::Call) && !term.function().body && !is_quantity(term))
        add_unique(unknowns, &term.function());
      add_abstract_types(term.type(), types);
      if (lang::is_quantifier(term)) add_abstract_types(term.binders()[0].type(), ranged_over);
      if (term.is(lang::Op::Total)) add_abstract_types(term.binders()[0].type(), ranged_over);
      if (term.is(lang::Op::Literal) || term.is(lang::Op::Cells)) add_abstract_types(term.type(), witnessed);
    });
    types.insert(ranged_over.begin(), ranged_over.end());
  }

  /// Values for the one and values for the other can be chosen apart, unless they share an unknown, or one of them
  /// speaks of all the values of a type in which the other needs some.
  [[nodiscard]] bool bears_on(const Openings& other) const {
    const auto meet = [](const auto& a, const auto& b) { return std::ranges::find_first_of(a, b) != a.end(); };
    return meet(unknowns, other.unknowns) || meet(ranged_over, other.types) || meet(types, other.ranged_over);
  }

  Functions unknowns;
  Names types;
  Names ranged_over;
  Names witnessed;
};

Terms terms_in(const lang::Spec& spec, const lang::Coupling& coupling) {
  Terms terms = joined(terms_of(coupling.pre), coupling.final_terms());
  for (const lang::Conclusion& each : coupling.conclusions) append(terms, initial_terms(each));
  append(terms, coupling.parameters);
  std::vector<const lang::Program*> programs = {coupling.programs.left, coupling.programs.right};
  for (const Term& run : filtered(free_variables(terms), lang::is_run)) programs.push_back(program_of(spec, run));
  std::erase(programs, nullptr);
  for (const lang::Program* each : programs) {
    const lang::Program& program = *each;
    append(terms, joined(joined(expressions_in(program.body), program.variables), {program.result}));
    for (const auto& draw : statements_of<lang::form::Sample>(program.body)) {
      if (draw->distribution().masses != nullptr) terms.push_back(draw->distribution().mass(draw->target()));
      if (!draw->distribution().table) continue;
      for (const lang::Row& row : draw->distribution().table->rows) append(terms, {row.value, row.weight});
    }
  }
  return terms;
}

/// A claim with the assumptions that bear on it, and on those in turn.
struct Neighbourhood {
  Neighbourhood(const lang::Spec& spec, const lang::Coupling& coupling)
      : terms(terms_in(spec, coupling)), open(terms) {
    for (const lang::Fact& fact : spec.facts) {
      if (fact.assumed) apart.push_back({fact.formula, fact.span});
    }
    const auto is_near = [&](const lang::Clause& assumption) {
      const Openings its({assumption.term});
      return (its.unknowns.empty() && its.types.empty()) || its.bears_on(open);
    };
    for (lang::Clauses more = filtered(apart, is_near); !more.empty(); more = filtered(apart, is_near)) {
      std::erase_if(apart, is_near);
      append(near, more);
      append(terms, terms_of(more));
      open = Openings(terms);
    }
    std::ranges::sort(near, {}, &lang::Clause::span);
    std::ranges::sort(open.unknowns, {}, &lang::Function::span);
  }

  Terms terms;
  Openings open;
  lang::Clauses near;
  lang::Clauses apart;
};

}  // namespace

Functions unknowns_of(const lang::Spec& spec, const lang::Coupling& coupling) {
  return Neighbourhood(spec, coupling).open.unknowns;
}

Names witnessed_in(const lang::Spec& spec, const lang::Coupling& coupling) {
  return Neighbourhood(spec, coupling).open.witnessed;
}

lang::Clauses conditions_of(const lang::Spec& spec, const lang::Coupling& coupling) {
  return joined(Neighbourhood(spec, coupling).near, coupling.pre);
}

lang::Clauses other_assumptions(const lang::Spec& spec, const lang::Coupling& coupling) {
  return Neighbourhood(spec, coupling).apart;
}

std::optional<lang::Clause> unmet_condition(const lang::Clauses& conditions, const Instance& instance,
                                            prover::Prover* solver) {
  constexpr std::size_t steps = 5'000'000;
  Evaluator evaluator(instance, {steps}, solver);
  for (const lang::Clause& condition : conditions) {
    if (!evaluator.closed(substitute(condition.term, instance.inputs)).is_true()) return condition;
  }
  return std::nullopt;
}

}  // namespace couplet::exact
