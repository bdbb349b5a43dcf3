#include "couplet/lang/conclusion.hpp"

#include <map>

#include "couplet/lang/print.hpp"
#include "couplet/lang/substitute.hpp"

namespace couplet::lang {
namespace {

Term not_negative(const Term& number) { return compare(Op::AtMost, literal(0, number.type()), number); }

}  // namespace

Quantity quantity_of(const Term& subject, const Terms& bound) {
  const Terms parameters =
      mapped(bound, [](const Term& each) { return unique_variable(each.name(), each.type()); });
  const Term general = substitute(subject, lang::bind(bound, parameters));
  const std::string text = (subject.type().is(Kind::Bool) ? "Pr[" : "E[") + to_string(subject) + "]";
  const Function function = {
      .name = text, .parameters = parameters, .result = Type::real(), .span = {}, .measured = general};
  return {bound.empty() ? unique_variable(text, Type::real()) : Term(), general,
          std::make_shared<Function>(function)};
}

Term subject_at(const Term& call) {
  for (const Term& argument : call.args()) {
    if (mentions_side(argument, Side::Left) || mentions_side(argument, Side::Right))
      throw IllTyped("an initial value would pass for a final one");
  }
  return substitute(call.function().measured, lang::bind(call.function().parameters, call.args()));
}

bool Conclusion::has_families() const {
  return std::ranges::any_of(quantities, [](const Quantity& each) { return !each.name; });
}

Term Conclusion::formula_at(const Terms& values) const {
  Bindings numbers;
  std::map<const Function*, Term> families;
  for (std::size_t i = 0; i < quantities.size(); ++i)
    (quantities[i].name ? numbers[quantities[i].name] : families[quantities[i].function.get()]) = values.at(i);
  const auto worked_out = [&](const Term& term) {
    if (!is_quantity(term)) return term;
    return substitute(families.at(&term.function()), lang::bind(term.function().parameters, term.args()));
  };
  return substitute(families.empty() ? formula : rewrite(formula, worked_out), numbers);
}

Term Conclusion::formula_in_full() const {
  return formula_at(
      mapped(quantities, [](const Quantity& each) { return call(*each.function, each.parameters()); }));
}

Term Conclusion::needs() const {
  switch (kind) {
    case Kind::Distance: return implies(negation(bound), equal(subject.left, subject.right));
    case Kind::Dominance: return compare(Op::AtLeast, subject[first], subject[opposite(first)]);
    case Kind::Same: return equal(subject.left, subject.right);
    case Kind::DistanceBound:
    case Kind::Independence:
    case Kind::Law:
    case Kind::Termination: return boolean(true);
    case Kind::PathStart:
    case Kind::PathStep: return formula;
    case Kind::MeanGap: return all_of({not_negative(subject.left), not_negative(subject.right)});
    case Kind::Arithmetic:
      return all_of(mapped(quantities, [&](const Quantity& each) {
        return exact || each.is_chance() ? boolean(true) : not_negative(each.subject);
      }));
    case Kind::Probability: break;
  }
  if (relation == Op::Equal) return apply(Op::Iff, {subject.left, subject.right});
  return relation == Op::AtMost ? implies(subject.left, subject.right) : implies(subject.right, subject.left);
}

std::vector<Limit> Conclusion::limits() const {
  if (has_families()) return {};
  std::vector<Limit> found;
  for (const Term& part : conjuncts(formula)) {
    if (!part.is(Op::Equal) && !part.is(Op::AtMost) && !part.is(Op::AtLeast)) return {};
    const auto read = filtered(quantities, [&](const Quantity& each) { return mentions(part, each.name); });
    if (read.size() != 1) return {};
    const bool leads = part.arg(0) == read[0].name;
    const Term& other = part.arg(leads ? 1 : 0);
    if (part.arg(leads ? 0 : 1) != read[0].name || mentions(other, read[0].name)) return {};
    const Op mirrored = part.is(Op::AtMost) ? Op::AtLeast : Op::AtMost;
    found.push_back({read[0], leads || part.is(Op::Equal) ? part.op() : mirrored, other});
  }
  return found;
}

Terms Conclusion::final_terms() const {
  if (kind == Kind::Arithmetic) return mapped(quantities, std::mem_fn(&Quantity::subject));
  if (kind == Kind::Termination) return {};
  if (kind == Kind::Law || is_of_path()) return {subject.left};
  return is_numeric() ? Terms{subject.left, subject.right} : Terms{needs()};
}

Terms Conclusion::initial_terms() const {
  if (kind == Kind::Law) return {law.proper(), law.mass(outcomes.at(0))};
  if (!is_numeric() || kind == Kind::Termination) return {};
  return {formula && !is_of_path() ? formula : bound};
}

Conclusion law_of(const Term& subject, const Distribution& law, const Term& outcome, const Span& span) {
  return {.kind = Conclusion::Kind::Law, .span = span, .subject = {subject, {}}, .law = law, .outcomes = {outcome}};
}

Conclusion independence_of(const Pair<Term>& subjects, const Pair<Term>& outcomes, const Span& span) {
  const Terms events = {equal(subjects.left, outcomes.left), equal(subjects.right, outcomes.right)};
  const auto chances =
      mapped(joined({all_of(events)}, events), [](const Term& event) { return quantity_of(event); });
  return {.kind = Conclusion::Kind::Independence,
          .span = span,
          .subject = subjects,
          .formula = equal(chances[0].name, apply(Op::Multiply, {chances[1].name, chances[2].name})),
          .quantities = chances,
          .exact = true,
          .outcomes = {outcomes.left, outcomes.right}};
}

std::vector<Measure> measures_of(const Conclusion& conclusion) {
  const Pair<Term>& subject = conclusion.subject;
  // If the program ends and no value is more likely than it should be, then none is less likely.
  if (conclusion.kind == Conclusion::Kind::Law) {
    const Term& outcome = conclusion.outcomes.at(0);
    return {{&conclusion, indicator(equal(subject.left, outcome)), conclusion.law.mass(outcome)}};
  }
  if (conclusion.is_of_path()) return {{&conclusion, subject.left, conclusion.bound}};
  if (conclusion.kind == Conclusion::Kind::DistanceBound)
    return {{&conclusion, apply(Op::If, {equal(subject.left, subject.right), real(0), real(1)}), conclusion.bound}};
  if (conclusion.kind == Conclusion::Kind::MeanGap) {
    return {{&conclusion, apply(Op::Abs, {apply(Op::Subtract, {as_real(subject.left), as_real(subject.right)})}),
             conclusion.bound}};
  }
  std::vector<Measure> measures;
  if (conclusion.kind != Conclusion::Kind::Arithmetic || conclusion.exact) return measures;
  for (const auto& [quantity, relation, bound] : conclusion.limits()) {
    if (relation != Op::AtLeast) measures.push_back({&conclusion, quantity.value(), bound});
    // Only a chance has a complement. For a mean this is ill typed, so nothing is proved.
    if (relation != Op::AtMost)
      measures.push_back({&conclusion, apply(Op::If, {quantity.subject, real(0), real(1)}),
                          apply(Op::Subtract, {real(1), bound}), true});
  }
  return measures;
}

}  // namespace couplet::lang
