// Products over a range, factorials and binomial coefficients.
#include "couplet/trusted/lang/substitute.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

constexpr unsigned long largest_argument = 20'000;

Term factorial_of(const Term& n) { return apply(Op::Factorial, {n}); }

Term factorial_law(const Terms& x) {
  const Term before = factorial_of(minus(x[0], integer(1)));
  return equal(factorial_of(x[0]), apply(Op::If, {positive(x[0]), times(x[0], before), integer(1)}));
}

Term choose_outside(const Terms& x) {
  return any_of({between(integer(0), x[1], x[0]), is_zero(apply(Op::Choose, x))});
}
Term choose_law(const Terms& x) {
  const Term whole = times(times(apply(Op::Choose, x), factorial_of(x[1])), factorial_of(minus(x[0], x[1])));
  return implies(between(integer(0), x[1], x[0]), equal(whole, factorial_of(x[0])));
}

// The laws of products take the two ends, and then functions of the index.

Term product_of(const Term& low, const Term& high, const Term& factor) {
  const Term j = unique_variable("j", Type::integer());
  return binding(Op::Product, {j}, {low, high, applied(factor, j)});
}
Term product_step(const Terms& x) {
  const Term whole = product_of(x[0], x[1], x[2]);
  const Term split = times(product_of(x[0], minus(x[1], integer(1)), x[2]), applied(x[2], x[1]));
  return equal(whole, apply(Op::If, {ordered(x[0], x[1]), split, literal(1, whole.type())}));
}
Term product_equal(const Terms& x) {
  const Term j = unique_variable("j", Type::integer());
  const Term alike = implies(between(x[0], j, x[1]), equal(applied(x[2], j), applied(x[3], j)));
  return implies(binding(Op::Forall, {j}, {alike}),
                 equal(product_of(x[0], x[1], x[2]), product_of(x[0], x[1], x[3])));
}

/// The same, where the factors at one index may differ.
Term product_change(const Terms& x) {
  const Term j = unique_variable("j", Type::integer());
  const Term elsewhere = all_of({between(x[0], j, x[1]), negation(equal(j, x[2]))});
  const Term crossed = equal(times(product_of(x[0], x[1], x[3]), applied(x[4], x[2])),
                             times(product_of(x[0], x[1], x[4]), applied(x[3], x[2])));
  return implies(binding(Op::Forall, {j}, {implies(elsewhere, equal(applied(x[3], j), applied(x[4], j)))}),
                 implies(between(x[0], x[2], x[1]), crossed));
}

Result factorial_value(Number n, Number /*unused*/) {
  if (n > largest_argument) return std::nullopt;
  return n <= 0 ? Rational(1) : Rational(mpz_class::factorial(n.get_num()));
}

Result choose_value(Number n, Number k) {
  if (k < 0 || k > n) return 0;
  const Rational fewer = std::min<Rational>(k, n - k);
  if (fewer * mpz_sizeinbase(n.get_num_mpz_t(), 2) > 16 * largest_argument) return std::nullopt;
  Rational ways = 0;
  mpz_bin_ui(ways.get_num_mpz_t(), n.get_num_mpz_t(), fewer.get_num().get_ui());
  return ways;
}

}  // namespace

std::vector<Operator> counting_operators() {
  return {called(Op::Factorial, "factorial", "ii", "Counting.factorial", factorial_value,
                 {{"factorial_law", "Factorials", "i", factorial_law}}),
          called(Op::Choose, "choose", "iii", "Counting.choose", choose_value,
                 {{"choose_outside", "Factorials", "ii", choose_outside},
                  {"choose_law", "Factorials", "ii", choose_law}}),
          {.op = Op::Product,
           .name = "product",
           .laws = {{"product_step", "Products", "ii*", product_step},
                    {"product_equal", "Products", "ii**", product_equal, true},
                    {"product_change", "Cells", "iii**", product_change, true},
                    {"product_step_int", "Products", "ii*", product_step},
                    {"product_equal_int", "Products", "ii**", product_equal, true}}}};
}

}  // namespace couplet::lang
