// Quantifiers: by enumeration where the range is finite, and otherwise by the solver.
#include "couplet/exact/evaluator.hpp"
#include "couplet/support/limits.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "supports.hpp"

namespace couplet::exact {
namespace {

using lang::Kind;
using lang::Op;

/// Terms `low` and `high` outside which the bound variable cannot decide the quantifier, or no terms.
lang::Pair<Term> bounds_of(const Term& quantified) {
  const Term& bound = quantified.binders()[0];
  const Term& body = quantified.arg(0);
  lang::Pair<Term> bounds;
  if (quantified.is(Op::Forall) && !body.is(Op::Implies)) return bounds;
  for (const Term& guard : conjuncts(quantified.is(Op::Forall) ? body.arg(0) : body)) {
    if (!lang::is_comparison(guard.op()) || guard.is(Op::Equal) || guard.is(Op::Unequal)) continue;
    const bool rising = guard.is(Op::Less) || guard.is(Op::AtMost);
    const Term& smaller = guard.arg(rising ? 0 : 1);
    const Term& larger = guard.arg(rising ? 1 : 0);
    if (larger == bound && !mentions(smaller, bound)) bounds.left = smaller;
    if (smaller == bound && !mentions(larger, bound)) bounds.right = larger;
  }
  return bounds;
}

Values integers(const Value& low, const Value& high) {
  if (high.number() - low.number() > limits::states) throw GaveUp("a quantifier ranges over too many values");
  Values values;
  for (Value value = low; !(high < value); value = calculate(Op::Add, value, Value(std::int64_t{1})))
    values.push_back(value);
  return values;
}

}  // namespace

std::optional<Values> all_values(const lang::Type& type) {
  if (type.is(Kind::Bool) || type.is(Kind::Enum)) {
    return integers(Value(), Value(static_cast<std::int64_t>(type.is(Kind::Bool) ? 1 : type.members().size() - 1)));
  }
  if (!type.is(Kind::Tuple)) return std::nullopt;
  std::vector<Values> rows = {{}};
  for (const lang::Type& part : type.parts()) {
    const auto choices = all_values(part);
    if (!choices || rows.size() * choices->size() > limits::table_rows) return std::nullopt;
    std::vector<Values> longer;
    for (const Values& row : rows)
      append(longer, mapped(*choices, [&](const Value& choice) { return joined(row, {choice}); }));
    rows = std::move(longer);
  }
  return mapped(rows, Value::compound);
}

std::optional<Values> Evaluator::listed_values(const lang::Type& type) {
  if (!type.is(Kind::Abstract)) return all_values(type);
  Values& values = abstract_values_[type.name()];
  if (values.empty())
    values = mapped(instance_.values_of(type), [](const Term& each) { return Value(each.value()); });
  return values;
}

/// The range, the cells that an array stores, and one index that stands for all the rest.
std::optional<Values> Evaluator::telling_indices(const Term& quantified) {
  const std::optional<Cellwise> table = as_cellwise(quantified);
  if (!table) return std::nullopt;
  const Value high = value_of(table->high);
  Values indices = integers(value_of(table->low), high);
  Value farthest = high;
  for (const Value& array : values_of(table->arrays)) {
    for (std::size_t i = 1; i < array.items().size(); i += 2)
      farthest = std::max(farthest, indices.emplace_back(array.items()[i]));
  }
  return joined(indices, {calculate(Op::Add, farthest, Value(std::int64_t{1}))});
}

std::optional<Values> Evaluator::domain(const Term& quantified) {
  const lang::Type& type = quantified.binders()[0].type();
  if (type.is(Kind::Function)) return std::nullopt;
  if (auto listed = listed_values(type)) return listed;
  if (const auto bounds = bounds_of(quantified); type.is(Kind::Int) && bounds.left && bounds.right) {
    return integers(value_of(bounds.left), value_of(bounds.right));
  }
  if (auto indices = type.is(Kind::Int) ? telling_indices(quantified) : std::nullopt) return indices;
  if (type.is(Kind::Array)) {
    Support support(*this, quantified.binders()[0]);
    const Term& body = quantified.arg(0);
    if (auto arrays = quantified.is(Op::Forall) ? support.against(body) : support.of(body)) return arrays;
  }
  if (solver_ != nullptr) return std::nullopt;
  constexpr std::int64_t window = 8;
  return type.is_number() ? integers(Value(-window / 2), Value(window))
                          : Values{value_of(lang::default_value(type))};
}

bool Evaluator::quantifier(const Term& term) {
  if (term.binders()[0].type().is(Kind::Function)) return is_within_distance(term);
  const std::optional<Values> values = domain(term);
  if (!values) return ask_solver(term);
  const auto holds = [&](const Value& value) { return under(term.binders(), {value}, term.arg(0)).is_true(); };
  return term.is(Op::Forall) ? std::ranges::all_of(*values, holds) : std::ranges::any_of(*values, holds);
}

std::optional<Value> Evaluator::exception_to(const Term& formula) {
  for (const Value& value : domain(formula).value_or(Values())) {
    if (!closed(formula.body_at({to_term(value, formula.binders()[0].type())})).is_true()) return value;
  }
  return std::nullopt;
}

bool Evaluator::ask_solver(const Term& formula) {
  constexpr std::size_t steps_a_query = 5000;
  lang::Bindings known;
  for (const Term& free : free_variables(formula)) {
    if (free.type().is(Kind::Run)) throw GaveUp("a chance stands under a quantifier with no bounds");
    if (free.type().is(Kind::Function)) known[free] = function_of(free);
    if (free.type().is(Kind::Function)) continue;
    const Value value = variable(free);
    if (value.history() != nullptr) need_whole(*value.history());
    known[free] = to_term(value, free.type());
  }
  // With the unknowns written out, a modulus is a number and little is left to instantiate.
  const std::function<Term(const Term&)> write_out = [&](const Term& term) {
    if (!term.is(Op::Call) || term.function().shrinking || is_mass(term)) return term;
    const lang::Function& function = term.function();
    return substitute(rewrite(instance_.body_of(function), write_out),
                      lang::bind(function.parameters, term.args()));
  };
  const Term question = instance_.spelt_out(rewrite(without_lambdas(substitute(formula, known)), write_out));
  if (const auto found = decided_.find(question); found != decided_.end()) return found->second.is_true();
  Terms definitions;
  for (const auto& [function, body] : instance_.unknowns) {
    const lang::Function* unknown = function;
    if (unknown->is_mass || !lang::involves({question}, [&](const Term& term) {
          return term.is(Op::Call) && &term.function() == unknown;
        }))
      continue;
    Term definition = lang::equal(lang::call(*function, function->parameters), rewrite(body, write_out));
    for (const Term& parameter : function->parameters)
      definition = lang::binding(Op::Forall, {parameter}, {definition});
    definitions.push_back(definition);
  }
  for (const bool truth : {true, false}) {
    spend(steps_a_query);
    if (!solver_->is_certain(definitions, truth ? question : negation(question))) continue;
    decided_[question] = lang::boolean(truth);
    return truth;
  }
  throw GaveUp("the solver cannot decide `" + to_string(formula) + "`");
}

}  // namespace couplet::exact
