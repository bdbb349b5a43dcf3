#include "supports.hpp"

#include <set>

#include <fmt/core.h>

#include "couplet/surface/print.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::exact {
namespace {

using lang::Kind;
using lang::Op;

bool is_range_test(const Term& test, const Term& index) {
  return test.is(Op::And) && test.args().size() == 2 && test.arg(0).is(Op::AtMost) && test.arg(1).is(Op::AtMost) &&
         test.arg(0).arg(1) == index && test.arg(1).arg(0) == index;
}

Term with_replaced(const Term& whole, const Term& part, const Term& other) {
  return rewrite(whole, [&](const Term& each) { return each == part ? other : each; });
}

Values without_repeats(const Values& values) {
  const std::set<Value> sorted(values.begin(), values.end());
  return {sorted.begin(), sorted.end()};
}

}  // namespace

std::optional<Cellwise> as_cellwise(const Term& quantified) {
  const Term& index = quantified.binders()[0];
  const Term& body = quantified.arg(0);
  const Terms free = free_variables(quantified);
  Term test;
  lang::for_each_subterm({body}, false, [&](const Term& part) {
    if (!test && is_range_test(part, index) && reads_only(part.arg(0).arg(0), free) &&
        reads_only(part.arg(1).arg(1), free))
      test = part;
  });
  if (!test || !index.type().is(Kind::Int)) return std::nullopt;
  const auto where = [&](bool holds) { return lang::simplify(with_replaced(body, test, lang::boolean(holds))); };
  Cellwise found = {index, test.arg(0).arg(0), test.arg(1).arg(1), where(true), where(false), {}};
  const Term rest = rewrite(found.outside, [&](const Term& part) {
    if (!part.is(Op::Select) || part.arg(1) != index || !reads_only(part.arg(0), free)) return part;
    add_unique(found.arrays, part.arg(0));
    return lang::unique_variable("cell", part.type());
  });
  if (mentions(rest, index) || found.arrays.empty()) return std::nullopt;
  return found;
}

std::optional<Values> permutations_of(const Rational& size, std::size_t most) {
  std::vector<std::int64_t> order;
  for (std::size_t count = 1; order.size() < size;) {
    order.push_back(static_cast<std::int64_t>(order.size()) + 1);
    if ((count *= order.size()) > most) return std::nullopt;
  }
  Values all;
  for (bool has_more = true; has_more; has_more = std::ranges::next_permutation(order).found) {
    Values cells = {Value()};
    std::int64_t place = 0;
    for (const std::int64_t each : order) append(cells, {Value(++place), Value(each)});
    all.push_back(Value::compound(std::move(cells)));
  }
  return all;
}

bool Evaluator::Support::is_fixed(const Term& term) const {
  return std::ranges::none_of(open_, [&](const Term& each) { return mentions(term, each); });
}

Evaluator::Support::Found Evaluator::Support::of(const Term& term) {
  if (Found listed = evaluator_.listed_values(variable_.type())) return listed;
  const Found found = by_form(term);
  if (!found || found->size() > evaluator_.limits.states) return std::nullopt;
  // Two intervals do not show whether they hold one number.
  if (std::ranges::any_of(*found, [](const Value& each) { return each.is_rounded(); })) return std::nullopt;
  for (const Value& each : *found) {
    if (each.history() != nullptr) need_whole(*each.history());
  }
  evaluator_.spend(found->size());
  return without_repeats(*found);
}

Evaluator::Support::Found Evaluator::Support::against(const Term& formula) {
  if (formula.is(Op::Implies) || formula.is(Op::Not)) return of(formula.arg(0));
  if (!formula.is(Op::Forall)) return std::nullopt;
  append(open_, formula.binders());
  return against(formula.arg(0));
}

Evaluator::Support::Found Evaluator::Support::by_form(const Term& term) {
  evaluator_.spend(1);
  if (term.is_false() || term.is_number(0)) return Values();
  const Terms& args = term.args();
  switch (term.op()) {
    case Op::And:
      if (Found found = in_bounds(term)) return found;
      return of_one(args);
    case Op::Multiply: return of_one(args);
    case Op::Or:
    case Op::Add:
    case Op::Subtract:
    case Op::Min:
    case Op::Max: return of_all(args);
    case Op::Divide:
    case Op::Negative:
    case Op::Abs:
    case Op::ToReal: return by_form(args[0]);
    case Op::Less:
    case Op::Greater:
    case Op::Unequal: return args[0].type().is_number() ? of_all(args) : std::nullopt;
    case Op::Equal:
      if (!contains(args, variable_) || !is_fixed(args[args[0] == variable_ ? 1 : 0])) return std::nullopt;
      return Values{evaluator_.value_of(args[args[0] == variable_ ? 1 : 0])};
    case Op::Permutation:
      if (args[0] != variable_ || !is_fixed(args[1])) return std::nullopt;
      return permutations_of(evaluator_.value_of(args[1]).number(), evaluator_.limits.states);
    case Op::If: return of_choice(term);
    case Op::Let: return by_form(term.body_at({args[0]}));
    case Op::Call: return of_call(term);
    case Op::Forall: return of_table(term);
    default: return std::nullopt;
  }
}

Evaluator::Support::Found Evaluator::Support::of_one(const Terms& factors) {
  for (const Term& each : factors) {
    if (Found found = by_form(each)) return found;
  }
  return std::nullopt;
}

Evaluator::Support::Found Evaluator::Support::of_all(const Terms& summands) {
  Values all;
  for (const Term& each : summands) {
    const Found found = by_form(each);
    if (!found) return std::nullopt;
    append(all, *found);
  }
  return all;
}

Evaluator::Support::Found Evaluator::Support::of_choice(const Term& choice) {
  const Terms& args = choice.args();
  if (is_fixed(args[0])) return by_form(args[evaluator_.value_of(args[0]).is_true() ? 1 : 2]);
  const Found otherwise = by_form(args[2]);
  const Found taken = otherwise ? of_one({args[0], args[1]}) : std::nullopt;
  return taken ? Found(joined(*taken, *otherwise)) : std::nullopt;
}

Evaluator::Support::Found Evaluator::Support::of_call(const Term& call) {
  if (!is_mass(call)) return call.function().body && !call.function().shrinking ? by_form(unfold(call)) : Found();
  const lang::Distribution law = distribution_in(call);
  if (call.args().back() != variable_ || !std::ranges::all_of(law.args, [&](auto& each) { return is_fixed(each); }))
    return std::nullopt;
  return mapped(evaluator_.table_of(*law.masses, evaluator_.values_of(law.args)),
                [](const auto& row) { return row.first; });
}

Evaluator::Support::Found Evaluator::Support::in_bounds(const Term& conjunction) {
  lang::Pair<Term> ends;
  for (const Term& guard : conjuncts(conjunction)) {
    if (!lang::is_comparison(guard.op()) || guard.is(Op::Equal) || guard.is(Op::Unequal)) continue;
    const std::size_t smaller = guard.is(Op::Less) || guard.is(Op::AtMost) ? 0 : 1;
    if (guard.arg(1 - smaller) == variable_ && is_fixed(guard.arg(smaller))) ends.left = guard.arg(smaller);
    if (guard.arg(smaller) == variable_ && is_fixed(guard.arg(1 - smaller))) ends.right = guard.arg(1 - smaller);
  }
  if (!variable_.type().is(Kind::Int) || !ends.left || !ends.right) return std::nullopt;
  const Rational low = evaluator_.value_of(ends.left).number();
  const Rational high = evaluator_.value_of(ends.right).number();
  if (high - low >= evaluator_.limits.states) return std::nullopt;
  Values values;
  for (Rational each = low; each <= high; each += 1) values.emplace_back(each);
  return values;
}

/// What the table's cell can hold, by a formula that reads no other cell.
Evaluator::Support::Found Evaluator::Support::of_cell(const Cellwise& table, const Term& formula,
                                                      const Rational& index) {
  const Term cell = lang::unique_variable("cell", variable_.type().element());
  const Term test = substitute(with_replaced(formula, lang::apply(Op::Select, {variable_, table.index}), cell),
                               {{table.index, lang::integer(index)}});
  if (!is_fixed(test)) return std::nullopt;
  const Found found = Support(evaluator_, cell).of(test);
  if (!found) return std::nullopt;
  return filtered(*found, [&](const Value& each) { return evaluator_.under({cell}, {each}, test).is_true(); });
}

Evaluator::Support::Found Evaluator::Support::of_table(const Term& formula) {
  const std::optional<Cellwise> table = as_cellwise(formula);
  if (!table || table->arrays != Terms{variable_} || !is_fixed(table->low) || !is_fixed(table->high))
    return std::nullopt;
  const Found blank = of_cell(*table, table->outside, 0);
  if (!blank || blank->size() > 1) return std::nullopt;
  Values arrays = mapped(*blank, [](const Value& each) { return Value::compound({each}); });
  const Rational high = evaluator_.value_of(table->high).number();
  for (Rational index = evaluator_.value_of(table->low).number(); index <= high; index += 1) {
    const Found cells = of_cell(*table, table->inside, index);
    if (!cells || arrays.size() * cells->size() > evaluator_.limits.states) return std::nullopt;
    Values longer;
    for (const Value& array : arrays) {
      evaluator_.spend(cells->size() * array.items().size());
      append(longer, mapped(*cells, [&](const Value& each) { return array.store(Value(index), each); }));
    }
    arrays = std::move(longer);
  }
  return arrays;
}

std::optional<Values> Evaluator::values_meeting(const Term& formula, const Term& variable) {
  locals_.clear();
  const std::optional<Values> found = Support(*this, variable).of(formula);
  if (!found) return std::nullopt;
  return filtered(*found, [&](const Value& each) { return under({variable}, {each}, formula).is_true(); });
}

Value Evaluator::whole_sum(const Term& sum) {
  // The scale of a weighting stands in each of its masses.
  const Terms free = free_variables(sum);
  const bool is_plain = std::ranges::none_of(
      free, [](const Term& each) { return each.type().is(Kind::Function) || each.type().is(Kind::Run); });
  const Value read = Value::compound(is_plain ? values_of(free) : Values());
  const bool is_kept = is_plain && !read.is_rounded() && read.history() == nullptr;
  if (is_kept && whole_sums_[sum].contains(read)) return whole_sums_[sum].at(read);

  const std::optional<Values> values = Support(*this, sum.binders()[0]).of(sum.arg(0));
  if (!values)
    throw GaveUp(fmt::format("a sum over all values of `{}` may have more than the limit of {} terms",
                             to_string(sum.binders()[0].type()), limits.states));
  Value result;
  for (const Value& each : *values) result = arithmetic(Op::Add, result, under(sum.binders(), {each}, sum.arg(0)));
  if (is_kept) whole_sums_[sum].emplace(read, result);
  return result;
}

}  // namespace couplet::exact
