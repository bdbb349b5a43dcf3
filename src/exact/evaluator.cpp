#include "couplet/exact/evaluator.hpp"

#include <fmt/core.h>

#include "couplet/support/limits.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "interval.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

std::size_t words_in(const Rational& number) {
  return mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t());
}

/// Whether some formula has the answer `wanted`. One that is open matters only if none has.
template <class Test>
bool is_one_of(const Terms& formulas, const Test& holds, bool wanted) {
  bool is_open = false;
  for (const Term& each : formulas) {
    try {
      if (holds(each) == wanted) return true;
    } catch (const Open&) {
      is_open = true;
    }
  }
  if (is_open) throw Open();
  return false;
}

Value answer(const Value& summary, const History::Question& question) {
  constexpr std::size_t most_questions = 64;
  History& history = *summary.history();
  const auto found = std::ranges::find(history.questions, question);
  if (found != history.questions.end())
    return summary.items()[static_cast<std::size_t>(found - history.questions.begin())];
  for (const Value& argument : question.arguments) {
    if (argument.history() != nullptr) need_whole(*argument.history());
  }
  if (history.questions.size() >= most_questions) need_whole(history);
  history.questions.push_back(question);
  throw Restart();
}

}  // namespace

void need_whole(History& history) {
  history.whole = true;
  throw Restart();
}

Layout layout_of(const Terms& variables, std::size_t first_slot) {
  Layout layout;
  for (const Term& variable : variables) layout.emplace(variable, first_slot++);
  return layout;
}

void Evaluator::spend(std::size_t steps) {
  tick(steps);
  spent_ += steps;
  if (spent_ > budget_.steps) throw GaveUp(fmt::format("it takes more than the limit of {} steps", budget_.steps));
}

Value Evaluator::operator()(const Term& term, const Layout& layout, const Values& state) {
  layout_ = &layout;
  state_ = &state;
  locals_.clear();
  calls_ = 0;
  return value_of(term);
}

Value Evaluator::variable(const Term& term) {
  if (term.side() == lang::Side::Logical) {
    for (auto local = locals_.rbegin(); local != locals_.rend(); ++local) {
      if (*local->first == term) return local->second;
    }
    if (const auto given = instance_.inputs.find(term); given != instance_.inputs.end()) {
      if (!parameters_.contains(term)) parameters_.emplace(term, value_of(given->second));
      return parameters_.at(term);
    }
  }
  return (*state_)[layout_->at(term)];
}

Value Evaluator::under(const Terms& binders, const Values& values, const Term& body) {
  const std::size_t outer = locals_.size();
  for (std::size_t i = 0; i < binders.size(); ++i) locals_.emplace_back(&binders[i], values[i]);
  try {
    Value result = value_of(body);
    locals_.resize(outer);
    return result;
  } catch (const Open&) {
    // The evaluation may go on.
    locals_.resize(outer);
    throw;
  }
}

Term Evaluator::function_of(const Term& term) const {
  const auto given = instance_.inputs.find(term);
  if (given == instance_.inputs.end() && !term.is(Op::Lambda)) throw GaveUp("a function has no value");
  return term.is(Op::Lambda) ? term : given->second;
}

Value Evaluator::applied(const Term& term) {
  const Term function = function_of(term.arg(0));
  return under(function.binders(), {value_of(term.arg(1))}, function.arg(0));
}

Value Evaluator::call(const lang::Function& function, Values arguments) {
  constexpr std::size_t deepest = 5000;
  if (function.shrinking && arguments[*function.shrinking].is_summary()) {
    const Value summary = std::exchange(arguments[*function.shrinking], Value());
    return answer(summary, {&function, arguments});
  }
  if (++calls_ > deepest)
    throw GaveUp(fmt::format("`{}` is called more than {} levels deep", function.name, deepest));
  Value result = under(function.parameters, arguments, instance_.body_of(function));
  --calls_;
  return result;
}

Value Evaluator::length(const Value& list) {
  std::int64_t count = 0;
  const Value* rest = &list;
  for (; !rest->is_small() && !rest->is_summary(); rest = &rest->items()[1]) ++count;
  spend(static_cast<std::size_t>(count));
  return Value(count + (rest->is_small() ? 0 : answer(*rest, {nullptr, {}}).small()));
}

Value Evaluator::summarize(const Value& list, History& history) {
  Values answers;
  for (History::Question question : history.questions) {
    if (question.function != nullptr) question.arguments[*question.function->shrinking] = list;
    answers.push_back(question.function != nullptr ? call(*question.function, question.arguments) : length(list));
    if (answers.back().history() != nullptr) need_whole(*answers.back().history());
  }
  return Value::summary(history, std::move(answers));
}

bool Evaluator::equal(const Value& a, const Value& b) {
  for (const Value* side : {&a, &b}) {
    if (side->history() != nullptr) need_whole(*side->history());
  }
  spend(1);
  if (!a.is_rounded() && !b.is_rounded()) return a == b;
  return !is_below(a, b) && !is_below(b, a);
}

Values Evaluator::values_of(const Terms& terms) {
  return mapped(terms, [&](const Term& each) { return value_of(each); });
}

Value Evaluator::value_of(const Term& term) {
  spend(1);
  const Terms& args = term.args();
  const auto holds = [&](const Term& formula) { return value_of(formula).is_true(); };
  switch (term.op()) {
    case Op::Literal: return Value(term.value());
    case Op::Variable: return variable(term);
    case Op::Nil: return {};
    case Op::Call: return is_mass(term) ? chance(term) : call(term.function(), values_of(args));
    case Op::Chance: return chance(term);
    case Op::And: return Value::truth(!is_one_of(args, holds, false));
    case Op::Or: return Value::truth(is_one_of(args, holds, true));
    case Op::Implies: return Value::truth(!holds(args[0]) || holds(args[1]));
    case Op::If: return value_of(args[holds(args[0]) ? 1 : 2]);
    case Op::Tuple:
    case Op::Cons:
    case Op::Fill: return Value::compound(values_of(args));
    case Op::Let: return under(term.binders(), {value_of(args[0])}, args[1]);
    case Op::Forall:
    case Op::Exists: return Value::truth(quantifier(term));
    case Op::Sum:
    case Op::Product:
    case Op::Count: return total(term);
    case Op::Least: return least(term);
    case Op::Cells: return cells(term);
    case Op::Total: return whole_sum(term);
    case Op::Apply: return applied(term);
    case Op::Mean: return mean(term);
    case Op::HasMean:
      // Where runs were cut off, no instance shows whether a mean exists.
      if (ending_of(term).missing != 0) throw Open();
      return Value::truth(true);
    case Op::IsRun: return Value::truth(true);
    case Op::Lambda: throw GaveUp("a function is no value");
    case Op::Match: break;
    default: return strict(term);
  }
  const Value list = value_of(args[0]);
  if (list.is_summary()) need_whole(*list.history());
  return list.is_small() ? value_of(args[1]) : under(term.binders(), list.items(), args[2]);
}

Value Evaluator::by_entry(Op op, const Value& a, const Value& b) {
  constexpr std::size_t steps_of_a_series = 30;
  const bool is_real = op == Op::Exp || op == Op::Ln || op == Op::Sqrt;
  const auto result = a.is_rounded() ? std::nullopt : entry_of(op).value(a.number(), b.number());
  if (!result && !is_real && !a.is_rounded())
    throw GaveUp(op == Op::Power || op == Op::Pow ? "a power has too many digits" : "a number has too many digits");
  if (!result) spend(steps_of_a_series);
  if (!result) return on_intervals(op, a, b);
  spend(words_in(*result));
  return Value(*result);
}

Value Evaluator::arithmetic(Op op, const Value& a, const Value& b) {
  constexpr std::size_t most_words = 16 * limits::number_bits / GMP_NUMB_BITS;
  if ((a.is_small() && b.is_small()) || a.is_rounded() || b.is_rounded()) return calculate(op, a, b);
  const std::size_t words = words_in(a.number()) + words_in(b.number());
  if (words > most_words) throw GaveUp("a number has too many digits");
  spend(words / 4);
  return calculate(op, a, b);
}

Value Evaluator::total(const Term& sum) {
  const Value last = value_of(sum.arg(1));
  const bool multiplies = sum.is(Op::Product);
  Value result = Value::truth(multiplies);
  for (Value index = value_of(sum.arg(0)); !(last < index);
       index = calculate(Op::Add, index, Value(std::int64_t{1})))
    result = arithmetic(multiplies ? Op::Multiply : Op::Add, result, under(sum.binders(), {index}, sum.arg(2)));
  return result;
}

Outcomes Evaluator::table_of(const lang::Function& masses, Values arguments) {
  arguments.emplace_back();
  Outcomes rows;
  Rational total = 0;
  for (Value rest = under(masses.parameters, arguments, instance_.body_of(masses)); !rest.is_small();
       rest = Value(rest.items()[1])) {
    const Values& row = rest.items()[0].items();
    if (row[1] < Value())
      throw GaveUp(fmt::format("a weight of `{}` is {}", masses.name, row[1].number().get_str()));
    total += rows.emplace_back(row[0], row[1].number()).second;
  }
  if (total != 1) throw GaveUp(fmt::format("the weights of `{}` sum to {}", masses.name, total.get_str()));
  return rows;
}

Value Evaluator::chance(const Term& term) {
  const lang::Distribution law = distribution_in(term);
  const Value wanted = is_mass(term) ? value_of(term.args().back()) : Value();
  Rational total = 0;
  for (const auto& [value, weight] : table_of(*law.masses, values_of(law.args))) {
    if (is_mass(term) ? equal(value, wanted) : under(term.binders(), {value}, term.arg(0).arg(1)).is_true())
      total += weight;
  }
  return Value(total);
}

Value Evaluator::strict(const Term& term) {
  Value a = value_of(term.arg(0));
  const Value b = term.args().size() > 1 ? value_of(term.arg(1)) : Value();
  switch (term.op()) {
    case Op::Not: return Value::truth(!a.is_true());
    case Op::Iff:
    case Op::Equal: return Value::truth(equal(a, b));
    case Op::Xor:
    case Op::Unequal: return Value::truth(!equal(a, b));
    case Op::Less: return Value::truth(is_below(a, b));
    case Op::AtMost: return Value::truth(!is_below(b, a));
    case Op::Greater: return Value::truth(is_below(b, a));
    case Op::AtLeast: return Value::truth(!is_below(a, b));
    case Op::Negative: return calculate(Op::Subtract, Value(), a);
    case Op::Abs:
      return a.is_rounded() ? on_intervals(Op::Abs, a, b) : a < Value() ? calculate(Op::Subtract, Value(), a) : a;
    case Op::Min:
    case Op::Max:
      if (a.is_rounded() || b.is_rounded()) return on_intervals(term.op(), a, b);
      return term.is(Op::Min) ? std::min(a, b) : std::max(a, b);
    case Op::ToReal:
    case Op::Member:
    case Op::Rank: return a;
    case Op::Project: return a.items()[term.index()];
    case Op::Permutation: return Value::truth(is_permutation(a, b));
    case Op::Length: return length(a);
    case Op::Tail: return laplace_tail(a, b);
    case Op::Select: spend(a.items().size() / 8); return a.select(b);
    case Op::Store: spend(a.items().size()); return a.store(b, value_of(term.arg(2)));
    default: return is_opaque(term) ? by_entry(term.op(), a, b) : arithmetic(term.op(), a, b);
  }
}

}  // namespace couplet::exact
