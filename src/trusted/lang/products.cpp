// Products and quotients. The solver multiplies them out, and takes each monomial for an unknown.
#include "entries.hpp"

namespace couplet::lang {
namespace {

Rational euclidean_quotient(Number a, Number b) {
  if (b == 0) return 0;
  mpz_class remainder;
  mpz_mod(remainder.get_mpz_t(), a.get_num_mpz_t(), b.get_num_mpz_t());
  return (a - remainder) / b;
}

Term times_zero(const Terms& x) { return implies(is_zero(x[0]), is_zero(times(x[0], x[1]))); }
Term times_weak(const Terms& x) {
  return implies(all_of({at_least_zero(x[0]), at_least_zero(x[1])}), at_least_zero(times(x[0], x[1])));
}
Term times_strict(const Terms& x) {
  return implies(all_of({positive(x[0]), positive(x[1])}), positive(times(x[0], x[1])));
}
Term square(const Terms& x) { return at_least_zero(times(x[0], x[0])); }
Term inverse(const Terms& x) {
  const Term inverted = apply(Op::Divide, {real(1), x[0]});
  return apply(Op::If, {is_zero(x[0]), is_zero(inverted), equal(times(x[0], inverted), real(1))});
}

/// x, m
Term quotient(const Terms& x) {
  const Term whole = apply(Op::Div, x);
  return all_of({equal(x[0], plus(times(whole, x[1]), apply(Op::Mod, x))), implies(is_zero(x[1]), is_zero(whole))});
}
/// x, m, q, r
Term digits(const Terms& x) {
  return implies(all_of({equal(x[0], plus(times(x[2], x[1]), x[3])), at_least_zero(x[3]),
                         apply(Op::Less, {x[3], apply(Op::Abs, {x[1]})})}),
                 all_of({equal(apply(Op::Div, {x[0], x[1]}), x[2]), equal(apply(Op::Mod, {x[0], x[1]}), x[3])}));
}

}  // namespace

std::vector<Operator> product_operators() {
  return {{.op = Op::Multiply,
           .name = "*",
           .signature = "nnn",
           .value = [](Number a, Number b) { return Result(a * b); },
           .laws = {{"times_zero", "Signs", "rr", times_zero},
                    {"times_weak", "Signs", "rr", times_weak},
                    {"times_strict", "Signs", "rr", times_strict},
                    {"times_self", "Signs", "r", square},
                    {"times_zero_int", "Signs", "ii", times_zero},
                    {"times_weak_int", "Signs", "ii", times_weak},
                    {"times_strict_int", "Signs", "ii", times_strict},
                    {"times_self_int", "Signs", "i", square}}},
          {.op = Op::Divide,
           .name = "/",
           .signature = "rrr",
           .value = [](Number a, Number b) { return b == 0 ? Result(0) : Result(a / b); },
           .laws = {{"inverse_law", "Signs", "r", inverse}}},
          {.op = Op::Div,
           .name = "div",
           .signature = "iii",
           .value = [](Number a, Number b) { return Result(euclidean_quotient(a, b)); },
           .laws = {{"quotient_law", "Division", "ii", quotient}, {"division_law", "Division", "iiii", digits}}},
          {Op::Mod, "mod", "iii", [](Number a, Number b) { return Result(a - b * euclidean_quotient(a, b)); }}};
}

}  // namespace couplet::lang
