// Which laws of powers might help.
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::integer;
using lang::Rational;
using lang::real;

constexpr std::size_t most_powers = 12;

Term real_power(const Term& power) {
  if (power.is(Op::Power)) return power;
  return apply(Op::Power, {as_real(power.arg(0)), apply(Op::Max, {power.arg(1), integer(0)})});
}

/// The powers as real ones, with those that lie between two whose exponents are a few apart.
Terms filled_in(const Terms& powers) {
  constexpr int widest = 8;
  Terms all;
  for (const Term& power : powers) add_unique(all, real_power(power));
  for (const Term& high : Terms(all)) {
    Terms lows = mapped(filtered(all, [&](const Term& each) { return each.arg(0) == high.arg(0); }),
                        [](const Term& each) { return each.arg(1); });
    for (const Term& low : joined(lows, {integer(0)})) {
      const Rational gap = constant_difference(high.arg(1), low).value_or(0);
      for (int step = 0; step < gap && gap <= widest; ++step) {
        const Term exponent = lang::simplify(apply(Op::Add, {low, integer(step)}));
        if (std::ranges::any_of(lows, [&](const Term& each) { return constant_difference(each, exponent) == 0; }))
          continue;
        all.push_back(high.with({high.arg(0), lows.emplace_back(exponent)}));
      }
    }
  }
  all.resize(std::min(all.size(), most_powers));
  return all;
}

}  // namespace

std::vector<SchemaLaw> basic_power_laws(const Terms& powers) {
  std::vector<SchemaLaw> laws;
  for (const Term& power : powers) {
    if (power.is(Op::Pow)) laws.push_back({"power_whole", power.args()});
  }
  const Terms all = filled_in(powers);
  for (const Term& power : all) {
    append(laws, {{"power_sign", power.args()}, {"power_zero", power.args()}});
    for (const Term& other : all) {
      if (other.arg(0) == power.arg(0) && constant_difference(power.arg(1), other.arg(1)).value_or(1) == 1)
        laws.push_back({"power_step", joined(power.args(), {other.arg(1)})});
    }
  }
  return laws;
}

std::vector<SchemaLaw> further_power_laws(const Terms& powers) {
  std::vector<SchemaLaw> laws;
  const Terms all = filled_in(powers);
  for (const Term& power : all) {
    const Term& base = power.arg(0);
    const Term& exponent = power.arg(1);
    append(laws, {{"power_range", power.args()},
                  {"power_zero", {base, integer(0)}},
                  {"power_step", {base, exponent, integer(0)}}});
    for (const Term& other : filtered(all, [&](const Term& each) { return each != power; })) {
      if (other.arg(0) == base) {
        laws.push_back({"power_order", {base, exponent, other.arg(1)}});
      } else {
        append(laws, {{"power_base", {base, other.arg(0), exponent}},
                      {"power_step", {base, exponent, other.arg(1)}},
                      {"power_product", {real(1), base, other.arg(0), exponent}},
                      {"power_zero", {real(1), exponent}}});
      }
      for (const Term& third :
           filtered(all, [&](const Term& each) { return each != power && all.size() <= most_powers / 2; })) {
        if (other.arg(0) == base && third.arg(0) == base)
          laws.push_back({"power_sum", {base, exponent, other.arg(1), third.arg(1)}});
        if (other.arg(0) != base && third.arg(0) != base)
          laws.push_back({"power_product", {base, other.arg(0), third.arg(0), exponent}});
      }
    }
  }
  return laws;
}

std::vector<SchemaLaw> merging_power_laws(const Term& goal) {
  const Terms powers = mapped(ground_terms({goal}, lang::is_power), real_power);
  std::vector<SchemaLaw> laws;
  for (std::size_t i = 0; i < powers.size() && powers.size() <= most_powers / 3; ++i) {
    for (const Term& other : slice(powers, 0, i)) {
      const Term& base = powers[i].arg(0);
      const Term both = plus(powers[i].arg(1), other.arg(1));
      for (const Term& third : powers) {
        if (other.arg(0) == base && third.arg(0) == base && third != other && third != powers[i])
          append(laws, {{"power_sum", {base, both, powers[i].arg(1), other.arg(1)}},
                        {"power_step", {base, third.arg(1), both}},
                        {"power_step", {base, both, third.arg(1)}}});
      }
    }
  }
  return laws;
}

std::vector<SchemaLaw> broken_power_laws(const Terms& formulas, const ValueOf& value) {
  constexpr int widest = 32;
  constexpr std::size_t most_bits = 10'000;
  const Terms powers = ground_terms(formulas, [](const Term& each) { return each.is(Op::Power); });
  for (const Term& high : powers) {
    const Term& base = high.arg(0);
    for (const Term& low : joined(powers, {high.with({base, integer(0)})})) {
      if (low.arg(0) != base || constant_difference(high.arg(1), low.arg(1))) continue;
      const Terms seen =
          mapped(Terms{base, minus(high.arg(1), low.arg(1)), high, low.arg(1).is_number(0) ? real(1) : low}, value);
      if (contains(seen, Term()) || seen[0].value() <= 0) continue;
      // The fewest steps up from the lower power that already go too far.
      const auto is_broken_at = [&](int steps) {
        const std::optional<Rational> factor = lang::raised(seen[0].value(), steps, most_bits);
        const int excess = factor ? sgn(seen[2].value() - *factor * seen[3].value()) : 0;
        return excess != 0 && (steps == seen[1].value() || excess != sgn(seen[0].value() - 1));
      };
      int steps = 0;
      while (steps <= widest && steps <= seen[1].value() && !is_broken_at(steps)) ++steps;
      if (steps > widest || steps > seen[1].value()) continue;
      std::vector<SchemaLaw> laws = {{"power_zero", low.args()}, {"power_range", low.args()}};
      Term reached = low.arg(1);
      for (int step = 0; step < steps; ++step) {
        const Term before = std::exchange(reached, simple_sum(reached, integer(1)));
        laws.push_back({"power_step", {base, reached, before}});
      }
      append(laws, {{"power_order", {base, high.arg(1), reached}}, {"power_order", {base, reached, high.arg(1)}}});
      const auto is_new = [&](const SchemaLaw& law) { return !contains(formulas, law.conclusion()); };
      if (std::ranges::any_of(laws, is_new)) return laws;
    }
  }
  return {};
}

}  // namespace couplet::prover
