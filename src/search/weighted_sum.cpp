// Writes what a solver found as a person would: `cost + 4 * (n - x) / 7`.
#include "machine.hpp"

namespace couplet::search {
namespace {

using Parts = std::vector<std::pair<Term, Rational>>;

/// The integer that a product of widened integers is, if it is one.
Term narrowed(const Term& term) {
  if (term.is(Op::ToReal)) return term.arg(0);
  if (term.is_number(1)) return lang::integer(1);
  if (!term.is(Op::Multiply)) return {};
  const Term left = narrowed(term.arg(0));
  const Term right = narrowed(term.arg(1));
  return left && right ? times(left, right) : Term();
}

/// With what is added before what is taken away.
Term in_a_row(const Parts& parts, const lang::Type& type) {
  Term total;
  for (const bool positive : {true, false}) {
    for (const auto& [term, factor] : parts) {
      if (factor == 0 || (factor > 0) != positive) continue;
      const Rational size = total ? Rational(abs(factor)) : factor;
      Term part = term.is_number(1) ? lang::literal(size, type) : term;
      if (!term.is_number(1) && size.get_num() != 1) {
        part = size.get_num() == -1 ? lang::apply(Op::Negative, {part})
                                    : times(lang::literal(size.get_num(), type), part);
      }
      if (!term.is_number(1) && size.get_den() != 1)
        part = lang::apply(Op::Divide, {part, lang::real(size.get_den())});
      total = !total ? part : positive ? plus(total, part) : minus(total, part);
    }
  }
  return total ? total : lang::literal(0, type);
}

/// Integers whose factors have one denominator, as one multiple of an integer.
std::pair<Term, Rational> gathered(Parts parts) {
  mpz_class shared = 0;
  for (const auto& each : parts) shared = gcd(shared, each.second.get_num());
  const bool is_negative = std::ranges::all_of(parts, [](const auto& each) { return each.second < 0; });
  // Whole factors read well as they are.
  if (parts[0].second.get_den() == 1) shared = 1;
  Rational factor(is_negative ? mpz_class(-shared) : shared, parts[0].second.get_den());
  factor.canonicalize();
  for (auto& each : parts) each.second /= factor;
  const Term sum = in_a_row(parts, lang::Type::integer());
  if (shared == 1 || sum.is(Op::Literal)) return {as_real(sum), factor};
  return {as_real(times(lang::integer(shared), sum)), factor / shared};
}

}  // namespace

Term weighted_sum(const Parts& parts) {
  std::map<mpz_class, Parts> by_denominator;
  Parts others;
  for (const auto& [term, factor] : parts) {
    if (factor == 0) continue;
    const Term whole = narrowed(term);
    (whole ? by_denominator[factor.get_den()] : others).emplace_back(whole ? whole : term, factor);
  }
  Parts sums;
  for (const auto& entry : by_denominator) {
    const auto [sum, factor] = gathered(entry.second);
    if (sum.is(Op::Literal)) {
      others.emplace_back(lang::real(1), factor * sum.value());
    } else {
      sums.emplace_back(sum, factor);
    }
  }
  return in_a_row(joined(sums, others), lang::Type::real());
}

}  // namespace couplet::search
