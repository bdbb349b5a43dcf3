// The masses and the tails of `Laplace`.
#include <fmt/core.h>

#include "couplet/exact/evaluator.hpp"

#include "interval.hpp"
#include "numbers.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

/// Rounded down to so many bits, which keeps the products of many masses short.
Rational shortened(const Rational& chance, long length) {
  const auto shift = static_cast<mp_bitcnt_t>(length - magnitude_of(chance));
  Rational kept(mpz_class((chance.get_num() << shift) / chance.get_den()), mpz_class(1) << shift);
  kept.canonicalize();
  return kept;
}

}  // namespace

/// The masses at one scale, as far out as they have been needed.
struct Evaluator::Noise {
  Value scale;
  /// Whether the scale reads no variable.
  bool is_fixed = false;
  /// From one mass to the next, and the first that is not yet listed.
  Value step;
  Value next;
  std::vector<Rational> masses = {};
  /// What is left of 1 beyond each distance.
  std::vector<Rational> cuts = {};

  void extend(long window) {
    constexpr long spare_bits = 8;
    constexpr std::size_t longest_exact = 16;
    const Rational least = std::max<Rational>(0, next.ends().first.value_or(0));
    const Rational& mass = masses.emplace_back(next.is_rounded() ? shortened(least, window + spare_bits) : least);
    cuts.push_back(cuts.empty() ? Rational(1 - mass) : Rational(cuts.back() - 2 * mass));
    next = calculate(Op::Multiply, next, step);
    if (!next.is_rounded() && mpz_size(next.number().get_den_mpz_t()) > longest_exact) next = Value(Interval(next));
  }
};

/// `exp(-distance / scale)`
Value Evaluator::decay(const Value& distance, const Value& scale) {
  return by_entry(Op::Exp, calculate(Op::Divide, calculate(Op::Subtract, Value(), distance), scale), {});
}

Value Evaluator::laplace_tail(const Value& distance, const Value& scale) {
  const Value unit(std::int64_t{1});
  if (!is_below(Value(), scale)) return {};
  if (distance < Value())
    return calculate(Op::Subtract, unit, laplace_tail(calculate(Op::Subtract, unit, distance), scale));
  return calculate(Op::Divide, decay(distance, scale), calculate(Op::Add, unit, decay(unit, scale)));
}

Evaluator::Noise& Evaluator::noise_of(const Term& scale) {
  std::shared_ptr<Noise>& known = noises_[scale];
  if (known && known->is_fixed) return *known;
  const Value value = value_of(scale);
  if (known && known->scale == value) return *known;
  if (!is_below(Value(), value))
    throw ImproperDraw(fmt::format("the scale is {}", to_string(value, lang::Type::real())));
  const Value unit(std::int64_t{1});
  const Value step = decay(unit, value);
  const Value peak = calculate(Op::Divide, calculate(Op::Subtract, unit, step), calculate(Op::Add, unit, step));
  if (!is_below(Value(), peak)) throw Open();
  known = std::make_shared<Noise>(Noise{value, free_variables(scale).empty(), step, peak});
  return *known;
}

Window Evaluator::window_here(const lang::Distribution& laplace, const Rational& reached) {
  constexpr std::size_t steps_a_mass = 20;
  has_windows_ = true;
  const Value center = value_of(laplace.args[0]);
  Noise& noise = noise_of(laplace.args[1]);
  const long faintest = -limits.window - magnitude_of(reached);
  std::size_t kept = 1;
  for (;; ++kept) {
    for (; noise.masses.size() <= kept; spend(steps_a_mass)) noise.extend(limits.window);
    if (noise.masses[kept] == 0 || magnitude_of(noise.masses[kept]) < faintest) break;
    if (2 * kept > limits.states) check_count(2 * kept);
  }
  spend(kept * (4 + mpz_size(reached.get_den_mpz_t())));
  return {center, {noise.masses.data(), kept}, noise.cuts[kept - 1]};
}

Window Evaluator::window(const lang::Distribution& laplace, const Layout& layout, const Values& state,
                         const Rational& reached) {
  layout_ = &layout;
  state_ = &state;
  locals_.clear();
  calls_ = 0;
  return window_here(laplace, reached);
}

Outcomes Evaluator::laplace_outcomes(const lang::Distribution& laplace) {
  const Window kept = window_here(laplace, 1);
  const auto radius = static_cast<std::int64_t>(kept.masses.size()) - 1;
  Outcomes values;
  for (std::int64_t offset = -radius; offset <= radius; ++offset)
    values.emplace_back(calculate(Op::Add, kept.center, Value(offset)),
                        kept.masses[static_cast<std::size_t>(std::abs(offset))]);
  return values;
}

}  // namespace couplet::exact
