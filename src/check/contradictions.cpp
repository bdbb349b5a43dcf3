// A claim under contradictory assumptions holds, but says nothing.
#include "couplet/surface/hints.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

/// The numbers next to 0, the integer constants and inputs, and the numbers at and next to those that the formulas
/// name.
Terms landmarks_of(const Terms& formulas) {
  constexpr std::size_t most = 10;
  Terms landmarks = {lang::integer(0), lang::integer(1), lang::integer(-1)};
  const Terms free = free_variables(formulas);
  lang::for_each_subterm(formulas, true, [&](const Term& term) {
    if (!term.type().is(lang::Kind::Int) || !term.args().empty() || landmarks.size() >= most) return;
    if (term.is(Op::Call) || contains(free, term)) add_unique(landmarks, term);
    if (!term.is(Op::Literal) || abs(term.value()) <= 1) return;
    for (const int offset : {0, -1, 1}) add_unique(landmarks, lang::integer(term.value() + offset));
  });
  return landmarks;
}

/// A formula with its leading `forall`s at some values: numbers at the landmarks, and other types at a few.
Terms instances_of(const Term& formula, const Terms& landmarks, std::size_t inner_landmarks) {
  if (!formula.is(Op::Forall)) return {formula};
  const Term& bound = formula.binders()[0];
  Terms values = {lang::default_value(bound.type())};
  if (bound.type().is_number())
    values = mapped(landmarks, [&](const Term& each) {
      return each.type() == bound.type() ? each : lang::apply(Op::ToReal, {each});
    });
  if (bound.type().is(lang::Kind::Bool)) values.push_back(lang::boolean(true));
  while (values.size() < bound.type().members().size())
    values.push_back(lang::literal(values.size(), bound.type()));
  Terms instances;
  for (const Term& value : values) {
    const Terms fewer = slice(
        landmarks, 0,
        landmarks.size() > inner_landmarks ? inner_landmarks : std::max<std::size_t>(1, landmarks.size() - 1));
    if (instances.size() < limits::table_rows)
      append(instances, instances_of(formula.body_at({value}), fewer, inner_landmarks));
  }
  return instances;
}

/// With nothing to prove, the solver has no terms to try a quantifier on, so it is given some instances.
bool impossible(Terms formulas, prover::Prover& solver) {
  if (formulas.empty()) return false;
  constexpr std::size_t inner_landmarks = 3;
  const Terms landmarks = landmarks_of(formulas);
  for (const Term& formula : conjuncts(lang::all_of(formulas))) {
    if (formula.is(Op::Forall)) append(formulas, instances_of(formula, landmarks, inner_landmarks));
  }
  return solver.check({formulas, lang::boolean(false), {}, prover::Effort::Glance}).valid();
}

/// The first clause that `known` and the clauses before it rule out.
std::optional<Span> first_impossible(Terms known, const lang::Clauses& clauses, prover::Prover& solver) {
  if (clauses.empty() || !impossible(joined(known, terms_of(clauses)), solver)) return std::nullopt;
  for (const lang::Clause& clause : clauses) {
    known.push_back(clause.term);
    if (impossible(known, solver)) return clause.span;
  }
  return clauses.back().span;
}

}  // namespace

Diagnostics find_contradictions(const lang::Spec& spec, prover::Prover& solver) {
  const std::vector<std::string> why = {"every claim would follow, so none would mean anything"};
  lang::Clauses assumptions;
  for (const lang::Fact& fact : spec.facts) {
    if (fact.assumed) assumptions.push_back({fact.formula, fact.span});
  }
  Diagnostics errors;
  for (const auto& coupling : spec.couplings) {
    // The claim behind it is looked at, and an empty distribution is reported as improper.
    if (stated_by(spec, *coupling) != nullptr) continue;
    if (const auto span = first_impossible(assumptions_of(spec), coupling->pre, solver)) {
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

}  // namespace couplet::check
