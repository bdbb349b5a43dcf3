// The limits of optional stopping, from how large a potential and its moves are in the samples.
#include <cmath>
#include <numeric>

#include "couplet/trusted/kernel/stopping.hpp"

#include "templates.hpp"

namespace couplet::search {
namespace {

using Needs = std::vector<std::pair<std::size_t, Rational>>;

/// The sizes of the numbers that keep their first values, and the products of two.
Terms sizes_at_hand(const Machine& machine, Samples& samples, bool with_products) {
  constexpr std::size_t most_columns = 36;
  const lang::Coupling& claim = machine.claim;
  const auto size_of = [&](const Term& number) {
    const bool is_plain = std::ranges::none_of(samples.all, [&](const Samples::Sample& each) {
      const Rational* value = samples.points[each.point].stop == 0 ? nullptr : samples.value(number, each.point);
      return value != nullptr && *value < 0;
    });
    return is_plain ? as_real(number) : lang::apply(Op::Abs, {as_real(number)});
  };
  const Terms readable =
      joined(on_side(assigned_before(*claim.programs.left, machine.stops[1].source), Side::Left), claim.parameters);
  Terms sizes = mapped(scales_for(machine, samples, {}), size_of);
  for (const Term& each : joined(readable, samples.constants)) {
    if (each.type().is_number() && kernel::first_value(claim.programs.left->body, claim, each))
      add_unique(sizes, size_of(each));
  }
  const std::size_t count = with_products ? sizes.size() : 0;
  for (std::size_t i = 1; i < count; ++i) {
    for (std::size_t j = 1; j <= i && sizes.size() < most_columns; ++j) sizes.push_back(times(sizes[j], sizes[i]));
  }
  return sizes;
}

Term limit_from(const Terms& sizes, Samples& samples, const Needs& needs, bool is_generous) {
  constexpr long steps = 100;
  std::vector<Numbers> rows;
  Rational near = 1;
  for (const auto& [point, need] : needs) {
    Numbers row;
    for (const Term& each : sizes) {
      if (const Rational* value = samples.value(each, point)) row.push_back(*value);
    }
    if (row.size() == sizes.size()) rows.push_back(joined(row, {Rational(-need)}));
    if (!samples.points[point].is_far) near = std::max(near, need);
  }
  // A need that grows in the samples is likely to go on growing, so a constant is only a little cheaper.
  Numbers costs;
  for (const Term& each : sizes)
    costs.emplace_back((costs.empty()           ? 1
                        : each.is(Op::Multiply) ? (is_generous ? 4 : steps)
                                                : 3) *
                           steps +
                       static_cast<long>(costs.size()));
  std::size_t work = 500'000;
  const std::optional<Numbers> found = cheapest(rows, costs, work);
  if (!found || std::ranges::any_of(*found, [&](const Rational& each) { return each > 4 * near; })) return {};
  Numbers factors = mapped(*found, [](const Rational& each) { return Rational(rounded_up(each)); });
  const auto is_met = [&](const Numbers& row) {
    return std::inner_product(factors.begin(), factors.end(), row.begin(), row.back()) >= 0;
  };
  // Rounding up may leave a part with nothing to do. The constant stays, as room for states beyond the samples.
  for (std::size_t i = factors.size() - 1; i > 0; --i) {
    const Rational kept = std::exchange(factors[i], 0);
    if (kept != 0 && !std::ranges::all_of(rows, is_met)) factors[i] = kept;
  }
  std::vector<std::pair<Term, Rational>> parts;
  for (std::size_t i = 1; i <= sizes.size(); ++i)
    parts.emplace_back(sizes[i % sizes.size()], factors[i % sizes.size()]);
  return weighted_sum(parts);
}

}  // namespace

Term limit_above(const Machine& machine, Samples& samples, const Needs& needs, bool is_generous) {
  const Term linear =
      is_generous ? Term() : limit_from(sizes_at_hand(machine, samples, false), samples, needs, false);
  return linear ? linear : limit_from(sizes_at_hand(machine, samples, true), samples, needs, is_generous);
}

Term fit_limit(const Machine& machine, Samples& samples, const std::vector<std::pair<Goal, Solution>>& solved,
               bool on_moves, Room room) {
  Needs needs;
  for (const auto& entry : solved) {
    const Terms at_stops = joined(entry.second, {entry.first.value});
    const auto value = [&](std::size_t point) {
      return samples.value(at_stops[samples.points[point].stop], point);
    };
    for (const Samples::Sample& sample : entry.first.is_signed ? samples.all : std::vector<Samples::Sample>()) {
      const Rational* before = samples.points[sample.point].stop == 0 ? nullptr : value(sample.point);
      if (before == nullptr) continue;
      Rational most = on_moves ? Rational(0) : Rational(abs(*before));
      Rational mean_square = 0;
      for (const auto& [point, chance] : sample.next) {
        const Rational* after = value(point);
        if (after == nullptr) continue;
        const Rational size = abs(on_moves ? Rational(*after - *before) : *after);
        most = std::max(most, size);
        mean_square += chance * size * size;
      }
      if (on_moves && samples.has_tails) most = rounded_up(std::sqrt(std::max(0.0, mean_square.get_d())));
      needs.emplace_back(sample.point, room == Room::None ? most : Rational(2 * most + 1));
    }
  }
  return limit_above(machine, samples, needs, room == Room::Products);
}

}  // namespace couplet::search
