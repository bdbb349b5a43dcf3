// The values that a draw can give, with their chances.
#include "couplet/exact/evaluator.hpp"
#include "couplet/support/limits.hpp"

#include "interval.hpp"
#include "supports.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

/// A rational that is at most the number.
Rational floor_of(const Value& chance) { return std::max<Rational>(0, chance.ends().first.value_or(0)); }

Value one() { return Value(std::int64_t{1}); }

}  // namespace

Outcomes Evaluator::endless_outcomes(lang::Distribution::Kind kind, const Value& parameter) {
  const bool waits = kind == lang::Distribution::Kind::Geometric;
  if (waits ? !is_below(Value(), parameter) || is_below(one(), parameter) : is_below(parameter, Value()))
    throw ImproperDraw(fmt::format("the {} is {}", waits ? "chance of success" : "rate",
                                   to_string(parameter, lang::Type::real())));
  const Rational negligible(1, mpz_class(1) << 64);
  // As an interval, a mass stays short however far out it is.
  const Value step = waits ? calculate(Op::Subtract, one(), parameter) : parameter;
  Value mass = waits ? parameter : by_entry(Op::Exp, calculate(Op::Subtract, Value(), parameter), {});
  Outcomes values;
  Rational left = 1;
  for (std::int64_t k = waits ? 1 : 0; left >= negligible; ++k) {
    if (values.size() > limits.states)
      throw GaveUp(fmt::format("one draw has more than the limit of {} values", limits.states));
    spend(4);
    const Rational chance = floor_of(mass);
    if (chance > 0) values.emplace_back(Value(k), chance);
    left -= chance;
    // What has been lost in rounding cannot be made up.
    if (chance < negligible * negligible && left < Rational(1, 2)) break;
    mass = calculate(Op::Multiply, mass, waits ? step : calculate(Op::Divide, step, Value(k + 1)));
    if (!mass.is_rounded() && mpz_size(mass.number().get_den_mpz_t()) > 2) mass = Value(Interval(mass));
  }
  return values;
}

Outcomes Evaluator::binomial_outcomes(const Rational& trials, const Value& bias) {
  if (trials < 0) throw ImproperDraw(fmt::format("the number of trials is {}", trials.get_str()));
  if (is_below(bias, Value()) || is_below(one(), bias))
    throw ImproperDraw(fmt::format("the chance of success is {}", to_string(bias, lang::Type::real())));
  const std::size_t count = std::min<Rational>(trials, limits.states).get_num().get_ui();
  check_count(count + 1);
  const Value failure = calculate(Op::Subtract, one(), bias);
  Values failures = {one()};
  while (failures.size() <= count) failures.push_back(arithmetic(Op::Multiply, failures.back(), failure));
  Outcomes values;
  Value successes = one();
  for (std::size_t k = 0; k <= count; ++k) {
    const Rational chance = floor_of(arithmetic(Op::Multiply, successes, failures[count - k]));
    if (chance > 0) values.emplace_back(Value(Rational(k)), chance);
    successes =
        arithmetic(Op::Multiply, successes, calculate(Op::Multiply, bias, Value(Rational((trials - k) / (k + 1)))));
  }
  return values;
}

Outcomes Evaluator::permutation_outcomes(const Rational& size) {
  const std::optional<Values> orders = permutations_of(size, limits.states);
  check_count(orders ? orders->size() : limits.states + 1);
  return mapped(orders.value(), [&](const Value& each) { return std::pair(each, Rational(1, orders->size())); });
}

Outcomes Evaluator::outcomes(const lang::Distribution& distribution, const Layout& layout, const Values& state) {
  layout_ = &layout;
  state_ = &state;
  locals_.clear();
  calls_ = 0;
  return outcomes_here(distribution);
}

Outcomes Evaluator::outcomes_here(const lang::Distribution& distribution) {
  using Shape = lang::Distribution::Kind;
  if (distribution.is(Shape::Laplace)) return laplace_outcomes(distribution);
  const Values args = values_of(distribution.args);
  if (distribution.is_compound()) return compound_outcomes(*distribution.table, args);
  if (distribution.is(Shape::Binomial)) return binomial_outcomes(args[0].number(), args[1]);
  if (distribution.is(Shape::Permutation)) return permutation_outcomes(args[0].number());
  if (distribution.is_infinite()) return endless_outcomes(distribution.kind, args[0]);
  std::map<Value, Rational> weights;
  const auto add = [&](const Value& value, const Rational& weight) {
    if (weight < 0) throw ImproperDraw(fmt::format("a weight is {}", weight.get_str()));
    if (value.history() != nullptr) need_whole(*value.history());
    if (weight > 0) weights[value] += weight;
  };
  if (distribution.is(Shape::Range)) {
    const Rational count = args[1].number() - args[0].number() + 1;
    if (count < 1)
      throw ImproperDraw(
          fmt::format("the range [{}..{}] is empty", args[0].number().get_str(), args[1].number().get_str()));
    if (count > limits::states)
      throw GaveUp(
          fmt::format("one draw has {} values, and the limit is {} states", count.get_str(), limits::states));
    spend(count.get_num().get_ui());
    for (Value value = args[0]; !(args[1] < value); value = calculate(Op::Add, value, Value(std::int64_t{1})))
      add(value, 1 / count);
  } else if (distribution.is(Shape::Unknown)) {
    for (const auto& [value, weight] : table_of(*distribution.masses, args)) add(value, weight);
  } else if (distribution.is(Shape::Table)) {
    const lang::Table& table = *distribution.table;
    Value total;
    for (const lang::Row& row : table.rows) {
      const Value weight = under(table.parameters, args, row.weight);
      add(under(table.parameters, args, row.value), is_below(weight, Value()) ? weight.nearly() : floor_of(weight));
      total = calculate(Op::Add, total, weight);
    }
    // Irrational weights are never seen to sum to exactly 1, so that is left to the solver.
    const auto is_proper = [&] {
      lang::Distribution closed = distribution;
      for (std::size_t i = 0; i < args.size(); ++i) closed.args[i] = to_term(args[i], closed.args[i].type());
      return solver_ == nullptr ||
             ask_solver(
                 lang::equal(lang::sum(mapped(closed.rows(), std::mem_fn(&lang::Row::weight))), lang::real(1)));
    };
    if (total.is_rounded() ? !is_proper() : total != one())
      throw ImproperDraw(fmt::format("the weights sum to {}", to_string(total, lang::Type::real())));
  } else {
    const Value bias = args.empty() ? Value(Rational(1, 2)) : args[0];
    if (is_below(bias, Value()) || is_below(one(), bias))
      throw ImproperDraw(fmt::format("the bias is {}", to_string(bias, lang::Type::real())));
    add(Value::truth(false), floor_of(calculate(Op::Subtract, one(), bias)));
    add(Value::truth(true), floor_of(bias));
  }
  return {weights.begin(), weights.end()};
}

}  // namespace couplet::exact
