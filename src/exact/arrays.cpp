// Arrays given by a formula, the least index with a property, and permutations.
#include <set>

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {
namespace {

Value successor(const Value& index) { return calculate(lang::Op::Add, index, Value(std::int64_t{1})); }

}  // namespace

Value Evaluator::cells(const Term& array) {
  const Value last = value_of(array.arg(1));
  Values items = {value_of(lang::default_value(array.type().element()))};
  for (Value index = value_of(array.arg(0)); !(last < index); index = successor(index)) {
    const Value cell = under(array.binders(), {index}, array.arg(2));
    if (cell != items[0]) append(items, {index, cell});
  }
  return Value::compound(std::move(items));
}

Value Evaluator::least(const Term& search) {
  const Value last = value_of(search.arg(1));
  Value index = value_of(search.arg(0));
  while (!(last < index) && !under(search.binders(), {index}, search.arg(2)).is_true()) index = successor(index);
  return index;
}

bool Evaluator::is_permutation(const Value& array, const Value& size) {
  const Values& items = array.items();
  spend(items.size());
  // Only the cells that differ from all the others are stored.
  const std::size_t stored = items.size() / 2;
  if (items[0] != Value() || std::max<Rational>(size.number(), 0) != stored) return false;
  const auto is_place = [&](const Value& each) { return Value() < each && !(size < each); };
  std::set<Value> held;
  for (std::size_t i = 1; i < items.size(); i += 2) {
    if (!is_place(items[i]) || !is_place(items[i + 1])) return false;
    held.insert(items[i + 1]);
  }
  return held.size() == stored;
}

}  // namespace couplet::exact
