#include "interval.hpp"

#include <fmt/core.h>

#include "couplet/trusted/lang/operators.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

constexpr long fewest_bits = 64;
constexpr long most_bits = 1024;
/// A few more than are promised, so that the errors of many steps stay below those.
constexpr long guard_bits = 16;
constexpr std::size_t longest_power = 100'000;

thread_local long bits = fewest_bits;    // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
thread_local std::size_t roundings = 0;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

std::optional<Rational> end_of(mpfr_srcptr end) {
  if (mpfr_number_p(end) == 0) return std::nullopt;
  if (mpfr_zero_p(end) == 0 && std::labs(mpfr_get_exp(end)) > static_cast<long>(longest_power))
    throw GaveUp("a number has too many digits");
  Rational value;
  mpfr_get_q(value.get_mpq_t(), end);
  return value;
}

/// `base ^ power`, if that is rational and not too long.
std::optional<Rational> rational_power(const Rational& base, const Rational& power) {
  if (!power.get_den().fits_ushort_p()) return std::nullopt;
  Rational root;
  const bool is_exact = mpz_root(root.get_num_mpz_t(), base.get_num_mpz_t(), power.get_den().get_ui()) != 0 &&
                        mpz_root(root.get_den_mpz_t(), base.get_den_mpz_t(), power.get_den().get_ui()) != 0;
  return is_exact ? lang::raised(root, Rational(power.get_num()), longest_power) : std::nullopt;
}

Value exp_of(const Rational& x) { return x == 0 ? Value(std::int64_t{1}) : on_intervals(Op::Exp, Value(x), {}); }

/// `factor * ln(base)`
Value scaled_logarithm(const Rational& factor, const Rational& base) {
  return calculate(Op::Multiply, Value(factor), on_intervals(Op::Ln, Value(base), {}));
}

/// Where the two are multiples of one logarithm, or of its reciprocal.
std::optional<Value> at_one_base(Op op, const Interval& x, const Interval& y) {
  const auto share = [](const auto& a, const auto& b) { return a && b && a->base == b->base; };
  if (op == Op::Multiply && share(x.logarithm, y.reciprocal))
    return Value(Rational(x.logarithm->factor / y.reciprocal->factor));
  if (op == Op::Multiply && share(x.reciprocal, y.logarithm))
    return Value(Rational(y.logarithm->factor / x.reciprocal->factor));
  if (!share(x.logarithm, y.logarithm)) return std::nullopt;
  const auto& [factor, base] = *x.logarithm;
  if (op == Op::Divide) return Value(Rational(factor / y.logarithm->factor));
  if (op == Op::Add) return scaled_logarithm(factor + y.logarithm->factor, base);
  if (op == Op::Subtract) return scaled_logarithm(factor - y.logarithm->factor, base);
  return std::nullopt;
}

/// What the laws of `exp` and `ln` give exactly.
std::optional<Value> exactly(Op op, const Interval& x, const Interval& y, const Value& a, const Value& b) {
  if (op == Op::Ln && x.exponent) return Value(*x.exponent);
  if (op == Op::Exp && x.logarithm) {
    if (const auto power = rational_power(x.logarithm->base, x.logarithm->factor)) return Value(*power);
  }
  if (op == Op::Multiply && (a == Value() || b == Value())) return Value();
  if (op == Op::Divide && (a == Value() || b == Value())) return Value();
  if (op == Op::Add && a == Value()) return b;
  if ((op == Op::Add || op == Op::Subtract) && b == Value()) return a;
  if (op == Op::Multiply && x.exponent && y.exponent) return exp_of(*x.exponent + *y.exponent);
  if (op == Op::Divide && x.exponent && y.exponent) return exp_of(*x.exponent - *y.exponent);
  if (op == Op::Power && x.exponent) return exp_of(*x.exponent * b.number());
  if ((op == Op::Add || op == Op::Subtract) && x.logarithm && y.logarithm) {
    const auto first = rational_power(x.logarithm->base, x.logarithm->factor);
    const auto second =
        rational_power(y.logarithm->base, op == Op::Add ? y.logarithm->factor : -y.logarithm->factor);
    if (first && second)
      return *first * *second == 1 ? Value() : on_intervals(Op::Ln, Value(Rational(*first * *second)), {});
  }
  return at_one_base(op, x, y);
}

void add_reciprocal(Op op, const Interval& x, const Interval& y, const Value& a, const Value& b, Interval& result) {
  const auto over = [](const Interval::Logarithm& form, const Rational& divisor) {
    return Interval::Logarithm{form.factor / divisor, form.base};
  };
  if (op == Op::Divide && !a.is_rounded() && y.logarithm) result.reciprocal = over(*y.logarithm, a.number());
  if (op == Op::Divide && !a.is_rounded() && y.reciprocal) result.logarithm = over(*y.reciprocal, 1 / a.number());
  if (op == Op::Divide && !b.is_rounded() && x.reciprocal) result.reciprocal = over(*x.reciprocal, 1 / b.number());
  if (op == Op::Multiply && !b.is_rounded() && x.reciprocal) result.reciprocal = over(*x.reciprocal, b.number());
  if (op == Op::Multiply && !a.is_rounded() && y.reciprocal) result.reciprocal = over(*y.reciprocal, a.number());
}

void add_form(Op op, const Interval& x, const Interval& y, const Value& a, const Value& b, Interval& result) {
  const bool scales_x = x.logarithm && !b.is_rounded();
  if (op == Op::Exp && !a.is_rounded()) result.exponent = a.number();
  if (op == Op::Ln && !a.is_rounded()) result.logarithm = {1, a.number()};
  if (op == Op::Multiply && scales_x) result.logarithm = {x.logarithm->factor * b.number(), x.logarithm->base};
  if (op == Op::Divide && scales_x) result.logarithm = {x.logarithm->factor / b.number(), x.logarithm->base};
  if (op == Op::Multiply && y.logarithm && !a.is_rounded())
    result.logarithm = {y.logarithm->factor * a.number(), y.logarithm->base};
  if (op == Op::Subtract && y.logarithm && a == Value())
    result.logarithm = {-y.logarithm->factor, y.logarithm->base};
}

Value power_of(const Value& base, const Rational& exponent) {
  const mpz_class count = abs(exponent.get_num());
  Value result(std::int64_t{1});
  for (std::size_t bit = mpz_sizeinbase(count.get_mpz_t(), 2); bit-- > 0;) {
    result = calculate(Op::Multiply, result, result);
    if (mpz_tstbit(count.get_mpz_t(), bit) != 0) result = calculate(Op::Multiply, result, base);
  }
  return exponent < 0 ? calculate(Op::Divide, Value(std::int64_t{1}), result) : result;
}

}  // namespace

Interval::Interval(const std::optional<Rational>& low, const std::optional<Rational>& high) {
  ++roundings;
  mpfi_init2(ends_, bits + guard_bits);
  low ? void(mpfr_set_q(&ends_->left, low->get_mpq_t(), MPFR_RNDD)) : mpfr_set_inf(&ends_->left, -1);
  high ? void(mpfr_set_q(&ends_->right, high->get_mpq_t(), MPFR_RNDU)) : mpfr_set_inf(&ends_->right, 1);
}

Interval::Interval(const Value& number)
    : Interval(number.is_rounded() ? number.interval() : Interval(number.number(), number.number())) {}

Interval::Interval(const Interval& other)
    : logarithm(other.logarithm), exponent(other.exponent), reciprocal(other.reciprocal) {
  mpfi_init2(ends_, mpfi_get_prec(other.ends_));
  mpfi_set(ends_, other.ends_);
}

std::optional<Rational> Interval::low() const { return end_of(&ends_->left); }
std::optional<Rational> Interval::high() const { return end_of(&ends_->right); }

Value on_intervals(Op op, const Value& a, const Value& b) {
  const Interval x(a);
  const Interval y(b);
  if (auto exact = exactly(op, x, y, a, b)) return *exact;
  if (op == Op::Power) return power_of(a, b.number());
  // Each of these is 0 from 0 down, and `ln` jumps there.
  if ((op == Op::Ln || op == Op::Sqrt) && !is_below(Value(), a)) return {};
  if (op == Op::Divide && mpfi_has_zero(y.ends()) != 0) throw Open();
  Interval result({}, {});
  switch (op) {
    case Op::Add: mpfi_add(result.ends(), x.ends(), y.ends()); break;
    case Op::Subtract: mpfi_sub(result.ends(), x.ends(), y.ends()); break;
    case Op::Multiply: mpfi_mul(result.ends(), x.ends(), y.ends()); break;
    case Op::Divide: mpfi_div(result.ends(), x.ends(), y.ends()); break;
    case Op::Abs: mpfi_abs(result.ends(), x.ends()); break;
    case Op::Exp: mpfi_exp(result.ends(), x.ends()); break;
    case Op::Ln: mpfi_log(result.ends(), x.ends()); break;
    case Op::Sqrt: mpfi_sqrt(result.ends(), x.ends()); break;
    case Op::Min:
    case Op::Max:
      (op == Op::Min ? mpfr_min : mpfr_max)(&result.ends()->left, &x.ends()->left, &y.ends()->left, MPFR_RNDD);
      (op == Op::Min ? mpfr_min : mpfr_max)(&result.ends()->right, &x.ends()->right, &y.ends()->right, MPFR_RNDU);
      break;
    default: throw GaveUp("a number has too many digits");
  }
  if (mpfi_nan_p(result.ends()) != 0) throw Open();
  add_form(op, x, y, a, b, result);
  add_reciprocal(op, x, y, a, b, result);
  return Value(result);
}

bool is_below(const Value& a, const Value& b) {
  if (!a.is_rounded() && !b.is_rounded()) return a < b;
  const auto [a_low, a_high] = a.ends();
  const auto [b_low, b_high] = b.ends();
  if (a_high && b_low && *a_high < *b_low) return true;
  if (a_low && b_high && *b_high <= *a_low) return false;
  if (a.is_rounded() && b.is_rounded()) {
    const Interval& x = a.interval();
    const Interval& y = b.interval();
    if ((x.logarithm && x.logarithm == y.logarithm) || (x.reciprocal && x.reciprocal == y.reciprocal)) return false;
  }
  throw Open();
}

std::string decimal_of(const Rational& number, Rounding rounding) {
  // A number that six digits hold exactly must not be pushed past itself on the way through binary.
  constexpr long digits = 6;
  if (number == 0) return "0";
  const auto power_of_ten = [](long power) { return lang::raised(10, power, 100 * longest_power).value(); };
  long shift = digits + 2 + static_cast<long>(mpz_sizeinbase(number.get_den_mpz_t(), 10)) -
               static_cast<long>(mpz_sizeinbase(number.get_num_mpz_t(), 10));
  Rational scaled = number * power_of_ten(shift);
  for (; abs(scaled) >= power_of_ten(digits); --shift) scaled /= 10;
  mpz_class whole;
  (rounding == Rounding::Up ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), scaled.get_num_mpz_t(),
                                                       scaled.get_den_mpz_t());
  constexpr long within_a_double = 300;
  if (std::labs(shift) > within_a_double)
    return fmt::format("{:.6g}e{:+}", Rational(whole / power_of_ten(digits - 1)).get_d(), digits - 1 - shift);
  return fmt::format("{:.6g}", Rational(whole / power_of_ten(shift)).get_d());
}

std::string bound_text(const Rational& number, Rounding rounding) {
  constexpr std::size_t longest = 11;
  const std::string whole = number.get_str();
  return whole.size() <= longest ? whole : decimal_of(number, rounding);
}

Precision::Precision() : outer_bits_(bits), roundings_(roundings) {}
Precision::~Precision() { bits = outer_bits_; }
bool Precision::has_rounded() const { return roundings != roundings_; }
bool Precision::is_highest() { return bits >= most_bits; }

bool Precision::raise() const {
  if (!has_rounded() || is_highest()) return false;
  bits *= 2;
  return true;
}

}  // namespace couplet::exact
