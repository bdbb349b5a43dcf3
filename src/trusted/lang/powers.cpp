// Powers of reals, and of integers.
#include "couplet/trusted/base/limits.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

Term power(const Term& base, const Term& exponent) { return apply(Op::Power, {base, exponent}); }

// The laws of powers take their bases, and then their exponents.

Term power_zero(const Terms& x) {
  return implies(any_of({is_zero(x[1]), equal(x[0], real(1))}), equal(power(x[0], x[1]), real(1)));
}
Term power_sign(const Terms& x) {
  const Term raised = power(x[0], x[1]);
  return all_of({implies(at_least_zero(x[0]), at_least_zero(raised)), implies(positive(x[0]), positive(raised))});
}
Term power_step(const Terms& x) {
  return implies(
      all_of({equal(x[1], plus(x[2], integer(1))), any_of({at_least_zero(x[2]), negation(is_zero(x[0]))})}),
      equal(power(x[0], x[1]), times(x[0], power(x[0], x[2]))));
}
Term power_sum(const Terms& x) {
  return implies(all_of({equal(x[1], plus(x[2], x[3])),
                         any_of({all_of({at_least_zero(x[2]), at_least_zero(x[3])}), negation(is_zero(x[0]))})}),
                 equal(power(x[0], x[1]), times(power(x[0], x[2]), power(x[0], x[3]))));
}
Term power_product(const Terms& x) {
  return implies(all_of({equal(x[0], times(x[1], x[2])), at_least_zero(x[3])}),
                 equal(power(x[0], x[3]), times(power(x[1], x[3]), power(x[2], x[3]))));
}
/// That `high` is at most `low` for a base in [0, 1], and at least `low` for one of at least 1.
Term by_base(const Term& base, const Term& high, const Term& low) {
  return all_of({implies(between(real(0), base, real(1)), ordered(high, low)),
                 implies(ordered(real(1), base), ordered(low, high))});
}
Term power_range(const Terms& x) { return implies(at_least_zero(x[1]), by_base(x[0], power(x[0], x[1]), real(1))); }
Term power_order(const Terms& x) {
  return implies(between(integer(0), x[2], x[1]), by_base(x[0], power(x[0], x[1]), power(x[0], x[2])));
}
Term power_base(const Terms& x) {
  return implies(all_of({at_least_zero(x[2]), between(real(0), x[0], x[1])}),
                 ordered(power(x[0], x[2]), power(x[1], x[2])));
}
Term power_whole(const Terms& x) {
  return equal(as_real(apply(Op::Pow, x)), power(as_real(x[0]), apply(Op::Max, {x[1], integer(0)})));
}

}  // namespace

std::optional<Rational> raised(const Rational& base, const Rational& exponent, std::size_t most_bits) {
  if (exponent == 0 || base == 1) return 1;
  if (base == 0) return 0;
  if (base == -1) return exponent.get_num() % 2 == 0 ? 1 : -1;
  const std::size_t bits = mpz_sizeinbase(base.get_num_mpz_t(), 2) + mpz_sizeinbase(base.get_den_mpz_t(), 2);
  const mpz_class times = abs(exponent.get_num());
  if (times * bits > most_bits) return std::nullopt;
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), times.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), times.get_ui());
  return exponent > 0 ? result : Rational(1 / result);
}

std::vector<Operator> power_operators() {
  return {{.op = Op::Power,
           .name = "^",
           .signature = "rir",
           .value = [](Number a, Number b) { return raised(a, b, limits::number_bits); },
           .is_opaque = true,
           .laws = {{"power_zero", "Powers", "ri", power_zero},
                    {"power_sign", "Powers", "ri", power_sign},
                    {"power_step", "Powers", "rii", power_step},
                    {"power_sum", "Powers", "riii", power_sum},
                    {"power_product", "Powers", "rrri", power_product},
                    {"power_range", "Powers", "ri", power_range},
                    {"power_order", "Powers", "rii", power_order},
                    {"power_base", "Powers", "rri", power_base}}},
          {.op = Op::Pow,
           .name = "pow",
           .signature = "iii",
           .value = [](Number a, Number b) { return raised(a, b < 0 ? 0 : b, limits::number_bits); },
           .is_called = true,
           .is_opaque = true,
           .easycrypt = "Numbers.whole_power",
           .laws = {{"power_whole", "Powers", "ii", power_whole}}}};
}

}  // namespace couplet::lang
