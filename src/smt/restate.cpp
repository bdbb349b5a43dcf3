#include "restate.hpp"

#include "couplet/lang/simplify.hpp"

namespace couplet::smt {
namespace {

using lang::Op;

bool picks_one(const Term& term) { return term.is(Op::Min) || term.is(Op::Max); }

/// All of a type's values, or none if it has many.
Terms few_values_of(const lang::Type& type) {
  constexpr std::size_t most = 16;
  Terms values = values_of(type);
  if (type.is(lang::Kind::Tuple)) {
    std::vector<Terms> rows(1);
    for (const lang::Type& part : type.parts()) {
      std::vector<Terms> longer;
      for (const Term& value : few_values_of(part)) {
        for (const Terms& row : rows) longer.push_back(joined(row, {value}));
      }
      if (longer.size() > most) return {};
      rows = std::move(longer);
    }
    values = mapped(rows, [](const Terms& row) { return lang::tuple(row); });
  }
  return values.size() <= most ? values : Terms();
}

}  // namespace

Term split_at_values(const Term& goal) {
  if (!goal.is(Op::Equal) || !goal.arg(0).type().is(lang::Kind::Real)) return goal;
  const Terms finite =
      filtered(free_variables(goal), [](const Term& each) { return !few_values_of(each.type()).empty(); });
  if (finite.size() != 1) return goal;
  return lang::all_of(mapped(few_values_of(finite[0].type()), [&](const Term& value) {
    return implies(equal(finite[0], value), lang::simplify(substitute(goal, {{finite[0], value}})));
  }));
}

bool has_many_extremes(const Term& goal) {
  constexpr std::size_t many = 4;
  std::size_t count = 0;
  lang::for_each_subterm({goal}, false, [&](const Term& part) { count += picks_one(part) ? 1 : 0; });
  return count >= many;
}

Term with_named_extremes(const Term& goal) {
  if (!has_many_extremes(goal)) return goal;
  const Terms free = free_variables(goal);
  Terms names;
  Terms bounds;
  lang::Bindings named;
  const Term plain = rewrite_around_sums(goal, [&](const Term& part) {
    if (!picks_one(part) || !reads_only(part, joined(free, names))) return part;
    const auto [entry, is_new] = named.try_emplace(part);
    if (!is_new) return entry->second;
    const Term name = names.emplace_back(lang::unique_variable("extreme", part.type()));
    const auto beyond = [&](const Term& a, const Term& b) {
      return lang::apply(part.is(Op::Max) ? Op::AtLeast : Op::AtMost, {a, b});
    };
    append(bounds, {beyond(name, part.arg(0)), beyond(name, part.arg(1)),
                    lang::any_of({beyond(part.arg(0), name), beyond(part.arg(1), name)})});
    return entry->second = name;
  });
  return implies(lang::all_of(bounds), plain);
}

}  // namespace couplet::smt
