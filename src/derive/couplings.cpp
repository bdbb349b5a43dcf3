#include "couplet/derive/couplings.hpp"

#include <map>

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/limits.hpp"

namespace couplet::derive {
namespace {

using lang::apply;
using lang::Distribution;
using lang::Lambda;
using lang::Row;
using Rows = std::vector<Row>;

Term parameter_for(const lang::Distributions& group) {
  return lang::variable("#sample", Side::Logical, type_of(group));
}

std::optional<Rows> rows_of(const lang::Distributions& group) {
  std::vector<std::pair<Terms, Term>> partial = {{{}, lang::real(1)}};
  for (const Distribution& distribution : group) {
    const std::optional<Rows> rows = listed_rows(distribution);
    if (!rows || rows->size() * partial.size() > limits::table_rows) return std::nullopt;
    std::vector<std::pair<Terms, Term>> longer;
    for (const auto& [values, weight] : partial) {
      for (const Row& row : *rows)
        longer.emplace_back(joined(values, {row.value}), lang::simplify(apply(Op::Multiply, {weight, row.weight})));
    }
    partial = std::move(longer);
  }
  return mapped(partial, [](const auto& each) { return Row{lang::tuple(each.first), each.second}; });
}

/// The stretch of [0, 1] that a value takes up, when the values are laid out from the largest down.
struct Stretch {
  Term value;
  Term from;
  Term to;
};

std::optional<std::vector<Stretch>> quantiles(const lang::Distributions& group) {
  const std::optional<Rows> rows = rows_of(group);
  if (!rows) return std::nullopt;
  std::map<lang::Rational, Term, std::greater<>> weights;
  for (const Row& row : *rows) {
    const lang::Type& type = row.value.type();
    if (!row.value.is(Op::Literal) && type.is_number()) return std::nullopt;
    for (std::size_t rank = 0;
         rank < (row.value.is(Op::Literal) ? 1 : std::max<std::size_t>(type.members().size(), 2)); ++rank) {
      const Term value = row.value.is(Op::Literal) ? row.value : lang::literal(rank, type);
      Term& weight = weights.try_emplace(value.value(), lang::real(0)).first->second;
      weight = simple_sum(weight, weight_of({row}, value));
    }
  }
  std::vector<Stretch> stretches;
  Term above = lang::real(0);
  for (const auto& [value, weight] : weights) {
    // The weights sum to 1, so the last two ends have shorter forms.
    const std::size_t below = weights.size() - stretches.size() - 1;
    Term end = below == 0 ? lang::real(1) : simple_sum(above, weight);
    if (const Term rest = simple_difference(lang::real(1), weights.rbegin()->second);
        below == 1 && rest.size() < end.size())
      end = rest;
    stretches.push_back({lang::literal(value, type_of(group)), std::exchange(above, end), end});
  }
  return stretches;
}

/// Each pair of values gets the length by which their stretches overlap.
std::optional<Rows> quantile_rows(const Groups& groups) {
  const auto left = quantiles(groups.left);
  const auto right = quantiles(groups.right);
  if (!left || !right) return std::nullopt;
  const auto bound = [](Op op, int neutral, const Term& a, const Term& b) {
    if (a.is_number(neutral) || b.is_number(neutral)) return a.is_number(neutral) ? b : a;
    return lang::simplify(apply(op, {a, b}));
  };
  Rows rows;
  for (const Stretch& a : *left) {
    for (const Stretch& b : *right) {
      const Term from = bound(Op::Max, 0, a.from, b.from);
      const Term to = bound(Op::Min, 1, a.to, b.to);
      const Term weight = from.is_number(0) || to.is_number(1)
                              ? simple_difference(to, from)
                              : bound(Op::Max, -1, lang::real(0), simple_difference(to, from));
      if (!weight.is_number(0)) rows.push_back({lang::tuple({a.value, b.value}), weight});
    }
  }
  return rows.size() <= limits::table_rows ? std::optional(rows) : std::nullopt;
}

Term mirrored(const Term& value, const Distribution& from, const Distribution& to) {
  const lang::Type& type = value.type();
  if (type.is(Kind::Bool)) return negation(value);
  if (from.is(Distribution::Kind::Range))
    return simple_difference(simple_sum((to.is(Distribution::Kind::Range) ? to : from).args[0], from.args[1]),
                             value);
  if (type.is_number()) return apply(Op::Negative, {value});
  Term image = value;
  for (std::size_t rank = 0; rank < type.members().size(); ++rank) {
    image = apply(Op::If, {equal(value, lang::literal(rank, type)),
                           lang::literal(type.members().size() - 1 - rank, type), image});
  }
  return image;
}

bool both_ranges(const Groups& groups) {
  return groups.left.size() == 1 && groups.right.size() == 1 && groups.left[0].is(Distribution::Kind::Range) &&
         groups.right[0].is(Distribution::Kind::Range);
}

/// Likely inverses of `map`: itself, a shift back, and a look-up among the left values.
std::vector<Lambda> inverse_guesses(const Lambda& map, const Groups& groups) {
  const Term w = parameter_for(groups.right);
  std::vector<Lambda> guesses;
  if (map.parameter.type() == w.type()) guesses.push_back(map);
  if (map.parameter.type() == w.type() && w.type().is(Kind::Int)) {
    const Term at_zero = lang::simplify(map(lang::integer(0)));
    guesses.push_back({w, simple_difference(w, at_zero)});
    if (at_zero.is(Op::Mod))
      guesses.push_back({w, at_zero.with({simple_difference(w, at_zero.arg(0)), at_zero.arg(1)})});
  }
  constexpr std::size_t longest_look_up = 32;
  if (const std::optional<Rows> rows = rows_of(groups.left); rows && rows->size() <= longest_look_up) {
    Term look_up = rows->front().value;
    for (const Row& row : without_first(*rows, 1))
      look_up = apply(Op::If, {equal(w, map(row.value)), row.value, look_up});
    guesses.push_back({w, lang::simplify(look_up)});
  }
  return guesses;
}

}  // namespace

bool is_between_ranges(const Strategy& strategy, const Groups& groups) {
  return strategy.kind == Strategy::Kind::Monotone && both_ranges(groups) && !quantile_rows(groups);
}

std::optional<Lambda> forward_map(const Strategy& strategy, const Groups& groups) {
  const Term v = parameter_for(groups.left);
  if (strategy.kind == Strategy::Kind::Map) return strategy.map;
  if (strategy.kind == Strategy::Kind::Identity) return Lambda{v, v};
  if (is_between_ranges(strategy, groups)) {
    return Lambda{v, simple_sum(v, simple_difference(groups.right[0].args[0], groups.left[0].args[0]))};
  }
  if (strategy.kind != Strategy::Kind::Mirror) return std::nullopt;
  Terms parts = components(v, groups.left.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i] = mirrored(parts[i], groups.left[i], groups.right[std::min(i, groups.right.size() - 1)]);
  return Lambda{v, lang::tuple(parts)};
}

std::optional<Rows> joint_rows(const Strategy& strategy, const Groups& groups) {
  if (strategy.kind == Strategy::Kind::Table) return strategy.rows;
  if (strategy.kind == Strategy::Kind::Inverse) {
    const std::optional<Rows> rows = rows_of(groups.right);
    if (!rows) return std::nullopt;
    return mapped(*rows, [&](const Row& row) {
      return Row{lang::tuple({lang::simplify(strategy.inverse.value()(row.value)), row.value}), row.weight};
    });
  }
  if (strategy.kind == Strategy::Kind::Monotone) return quantile_rows(groups);
  const std::optional<Lambda> map = forward_map(strategy, groups);
  const std::optional<Rows> rows = rows_of(groups.left);
  if (!map || !rows) return std::nullopt;
  return mapped(*rows, [&](const Row& row) {
    return Row{lang::tuple({row.value, lang::simplify((*map)(row.value))}), row.weight};
  });
}

std::optional<Bijection> as_bijection(const Strategy& strategy, const Groups& groups, const Terms& known,
                                      prover::Prover& solver) {
  const Term v = parameter_for(groups.left);
  const Term w = parameter_for(groups.right);
  if (strategy.kind == Strategy::Kind::If) {
    const auto first = as_bijection(strategy.branches[0], groups, joined(known, {strategy.condition}), solver);
    const auto second =
        first ? as_bijection(strategy.branches[1], groups, joined(known, {negation(strategy.condition)}), solver)
              : std::nullopt;
    if (!second) return std::nullopt;
    return Bijection{{v, apply(Op::If, {strategy.condition, first->map(v), second->map(v)})},
                     {w, apply(Op::If, {strategy.condition, first->inverse(w), second->inverse(w)})}};
  }
  if (strategy.kind == Strategy::Kind::Inverse) {
    const auto backwards = as_bijection({.kind = Strategy::Kind::Map, .map = strategy.inverse.value()},
                                        {groups.right, groups.left}, known, solver);
    return backwards ? std::optional(Bijection{backwards->inverse, backwards->map}) : std::nullopt;
  }
  const std::optional<Lambda> map = forward_map(strategy, groups);
  if (!map) return std::nullopt;
  if (strategy.inverse) return Bijection{*map, *strategy.inverse};
  if (strategy.kind == Strategy::Kind::Identity || strategy.kind == Strategy::Kind::Mirror)
    return Bijection{*map, *map};
  for (const Lambda& guess : inverse_guesses(*map, groups)) {
    const Term undoes = implies(supports(groups.left, v), equal(guess((*map)(v)), v));
    if (solver.proves(known, undoes)) return Bijection{*map, guess};
  }
  return std::nullopt;
}

}  // namespace couplet::derive
