#include "requirements.hpp"

#include "supports.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

Terms parts_of_condition(const Term& condition) {
  Terms parts;
  for (const Term& each : conjuncts(condition))
    append(parts, each.is(Op::Let) ? parts_of_condition(each.body_at({each.arg(0)})) : Terms{each});
  return parts;
}

/// Which argument of a comparison is the larger.
std::size_t larger_of(const Term& order) { return order.is(Op::Less) || order.is(Op::AtMost) ? 1 : 0; }

Term shuffled(const Rational& size, std::mt19937& random) {
  constexpr int largest = 1000;
  if (size > largest) throw GaveUp("a permutation is too long");
  Value array = Value::compound({Value()});
  for (std::int64_t card = 1; card <= size; ++card) {
    const Value place(1 + static_cast<std::int64_t>(random()) % card);
    array = array.store(Value(card), array.select(place)).store(place, Value(card));
  }
  return to_term(array, lang::Type::array(lang::Type::integer()));
}

}  // namespace

Requirements::Requirements(const lang::Clauses& conditions, const lang::Coupling& coupling)
    : inputs_(inputs_of(coupling)) {
  const bool is_about_time =
      std::ranges::any_of(coupling.conclusions, &lang::Conclusion::is<lang::conclude::Nearness>);
  for (const lang::Clause& condition : conditions) {
    const Terms parts = parts_of_condition(condition.term);
    const Terms rest = filtered(parts, [&](const Term& each) { return !take(each, is_about_time); });
    others_.push_back({rest.size() == parts.size() ? condition.term : lang::all_of(rest), condition.span});
  }
}

bool Requirements::take(const Term& formula, bool is_about_time) {
  if (formula.is(Op::Permutation) || formula.is(Op::Forall)) {
    const std::optional<Cellwise> table = formula.is(Op::Forall) ? as_cellwise(formula) : std::nullopt;
    const Term& array = table ? table->arrays[0] : formula.arg(0);
    if (!contains(inputs_, array) || (formula.is(Op::Forall) && !table)) return false;
    arrays_.push_back({array, formula});
    // The cells of a table may have infinitely many values, which only the solver can choose among.
    return !table;
  }
  if (!lang::is_comparison(formula.op()) || formula.is(Op::Equal) || formula.is(Op::Unequal)) return false;
  const Term& larger = formula.arg(larger_of(formula));
  const Term& floor = formula.arg(1 - larger_of(formula));
  const Term& subject = larger.is(Op::ToReal) ? larger.arg(0) : larger;
  const bool is_constant = subject.is(Op::Call) && subject.args().empty() && !subject.function().body;
  const bool is_far = lang::involves({floor}, [&](const Term& each) {
    return each.is(Op::Ln) || (is_about_time && lang::is_ring_operation(each)) ||
           (is_about_time && (each.is(Op::Pow) || each.is(Op::Power)));
  });
  if (!is_far || !subject.type().is(lang::Kind::Int) || (!is_constant && !contains(inputs_, subject)) ||
      lang::involves({floor}, [&](const Term& each) { return each == subject; }))
    return false;
  floors_.push_back({subject, formula});
  return true;
}

Instance Requirements::met_in(Instance instance, std::mt19937& random) const {
  constexpr Budget budget = {1'000'000};
  const auto value = [&](const Term& term) {
    return Evaluator(instance, budget, nullptr).closed(substitute(term, instance.inputs));
  };
  for (const auto& [subject, formula] : floors_) {
    if (value(formula).is_true()) continue;
    // A claim is tightest at the least value.
    Term& least = subject.is(Op::Call) ? instance.unknowns.at(&subject.function()) : instance.inputs.at(subject);
    const Rational floor = value(formula.arg(1 - larger_of(formula))).nearly();
    least = lang::integer(Rational(mpz_class(floor)));
    if (!value(formula).is_true()) least = lang::integer(least.value() + 1);
  }
  for (const auto& [array, formula] : arrays_) {
    if (value(formula).is_true()) continue;
    if (formula.is(Op::Permutation)) {
      instance.inputs[array] = shuffled(value(formula.arg(1)).number(), random);
      continue;
    }
    const Term any = lang::unique_variable(array.name(), array.type());
    const Term wanted = substitute(substitute(formula, {{array, any}}), instance.inputs);
    const Values tables = Evaluator(instance, budget, nullptr).values_meeting(wanted, any).value_or(Values());
    if (!tables.empty()) instance.inputs[array] = to_term(tables[random() % tables.size()], array.type());
  }
  return instance;
}

}  // namespace couplet::exact
