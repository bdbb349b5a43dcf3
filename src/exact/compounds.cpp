// The outcomes of the distributions that are made of others. Their parameters have values already.
#include <fmt/core.h>

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

Rational lack_of(const Outcomes& outcomes) {
  Rational lack = 1;
  for (const auto& entry : outcomes) lack -= entry.second;
  return lack;
}

/// By how much each value is surely likelier under `own`.
Outcomes surplus_of(const Outcomes& own, const Outcomes& other) {
  Masses theirs(other.begin(), other.end());
  const Rational doubt = lack_of(other);
  Outcomes surplus;
  for (const auto& [value, chance] : own) {
    if (const Rational more = chance - theirs[value] - doubt; more > 0) surplus.emplace_back(value, more);
  }
  return surplus;
}

}  // namespace

void Evaluator::check_count(std::size_t values) {
  if (values > limits.states)
    throw GaveUp(fmt::format("one draw has more than the limit of {} values", limits.states));
  spend(values);
}

Outcomes Evaluator::table_outcomes(const lang::Compound& each) {
  const Rational last = value_of(each.terms[1]).number();
  Outcomes tables = {{value_of(lang::default_value(each.type())), 1}};
  for (Rational index = value_of(each.terms[0]).number(); index <= last; index += 1) {
    locals_.emplace_back(&each.bound, Value(index));
    const Outcomes cells = outcomes_here(each.parts[0]);
    locals_.pop_back();
    check_count(tables.size() * cells.size());
    Outcomes longer;
    for (const auto& [table, mass] : tables) {
      spend(table.items().size());
      for (const auto& [cell, chance] : cells) longer.emplace_back(table.store(Value(index), cell), mass * chance);
    }
    tables = std::move(longer);
  }
  return tables;
}

Outcomes Evaluator::weighted_outcomes(const lang::Compound& weighted) {
  const Outcomes base = outcomes_here(weighted.parts[0]);
  if (lack_of(base) != 0) throw GaveUp("a distribution with irrational masses is weighted");
  std::vector<std::pair<Value, Value>> unscaled;
  Value scale;
  for (const auto& [value, chance] : base) {
    const Value weight = under({weighted.bound}, {value}, weighted.terms[0]);
    if (is_below(weight, Value()))
      throw ImproperDraw(fmt::format("the weight of {} is {}", to_string(value, weighted.type()),
                                     to_string(weight, lang::Type::real())));
    if (!is_below(Value(), weight)) continue;
    scale = arithmetic(Op::Add, scale,
                       unscaled.emplace_back(value, arithmetic(Op::Multiply, weight, Value(chance))).second);
  }
  if (unscaled.empty()) throw ImproperDraw("each value has the weight 0");
  Outcomes scaled;
  for (const auto& [value, mass] : unscaled) {
    const Rational chance = arithmetic(Op::Divide, mass, scale).ends().first.value_or(0);
    if (chance > 0) scaled.emplace_back(value, chance);
  }
  return scaled;
}

/// Where the two samples differ, they are independent.
Outcomes Evaluator::maximal_outcomes(const lang::Compound& pair) {
  const Outcomes left = outcomes_here(pair.parts[0]);
  const Outcomes right = outcomes_here(pair.parts[1]);
  const auto is_rounded = [](const auto& entry) { return entry.first.is_rounded(); };
  if (std::ranges::any_of(left, is_rounded) || std::ranges::any_of(right, is_rounded)) throw Open();
  Masses theirs(right.begin(), right.end());
  Outcomes pairs;
  for (const auto& [value, chance] : left) {
    if (theirs[value] > 0) pairs.emplace_back(Value::compound({value, value}), std::min(chance, theirs[value]));
  }
  const Rational apart = lack_of(pairs);
  const lang::Pair<Outcomes> surplus = {surplus_of(left, right), surplus_of(right, left)};
  check_count(pairs.size() + surplus.left.size() * surplus.right.size());
  for (const auto& [first, p] : surplus.left) {
    for (const auto& [second, q] : surplus.right)
      pairs.emplace_back(Value::compound({first, second}), p * q / apart);
  }
  return pairs;
}

Outcomes Evaluator::compound_outcomes(const lang::Table& table, const Values& args) {
  using Shape = lang::Distribution::Kind;
  const std::size_t outer = locals_.size();
  for (std::size_t i = 0; i < args.size(); ++i) locals_.emplace_back(&table.parameters[i], args[i]);
  const lang::Compound& compound = table.compound;
  Outcomes listed = compound.kind == Shape::Each       ? table_outcomes(compound)
                    : compound.kind == Shape::Weighted ? weighted_outcomes(compound)
                                                       : maximal_outcomes(compound);
  locals_.resize(outer);
  return listed;
}

}  // namespace couplet::exact
