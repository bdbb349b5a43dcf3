// Far enough out, each test of a sample against a number has one answer. What is left may be a polynomial.
#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {
namespace {

using Coefficients = std::array<Term, 3>;
constexpr int most_exceptions = 32;

std::optional<Coefficients> coefficients_of(const Term& sample, const Term& value) {
  if (!mentions(value, sample)) return {{as_real(value), real(0), real(0)}};
  if (value == sample) return {{real(0), real(1), real(0)}};
  if (value.is(Op::ToReal)) return coefficients_of(sample, value.arg(0));
  const bool is_fixed = (value.is(Op::If) && !mentions(value.arg(0), sample)) ||
                        (value.is(Op::Divide) && !mentions(value.arg(1), sample));
  if (!is_ring_operation(value) && !is_fixed) return std::nullopt;
  const auto a = coefficients_of(sample, value.arg(value.is(Op::If) ? 1 : 0));
  const auto b = coefficients_of(sample, value.args().back());
  if (!a || !b) return std::nullopt;
  Coefficients result = {real(0), real(0), real(0)};
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (value.is(Op::If)) result[i] = apply(Op::If, {value.arg(0), (*a)[i], (*b)[i]});
    if (value.is(Op::Negative)) result[i] = minus(real(0), (*a)[i]);
    if (value.is(Op::Add) || value.is(Op::Subtract)) result[i] = apply(value.op(), {(*a)[i], (*b)[i]});
    if (value.is(Op::Divide) && !(*a)[i].is_number(0)) result[i] = apply(Op::Divide, {(*a)[i], value.arg(1)});
    for (std::size_t j = 0; value.is(Op::Multiply) && j < result.size(); ++j) {
      if ((*a)[i].is_number(0) || (*b)[j].is_number(0)) continue;
      if (i + j >= result.size()) return std::nullopt;
      result[i + j] = plus(result[i + j], times((*a)[i], (*b)[j]));
    }
  }
  for (Term& each : result) each = simplify(each);
  return result;
}

}  // namespace

Term NearlyQuadratic::at(const Term& sample) const {
  const Term k = as_real(sample);
  return plus(plus(coefficients[0], times(coefficients[1], k)), times(coefficients[2], times(k, k)));
}

std::optional<NearlyQuadratic> as_quadratic(const Term& sample, const Term& value) {
  const Terms free = free_variables(value);
  Terms exceptions;
  const std::function<Term(const Term&)> far_out = [&](const Term& part) {
    if (part.is(Op::Let) || (part.is(Op::Call) && part.function().body && !part.function().shrinking))
      return rewrite_around_sums(part.is(Op::Let) ? part.body_at({part.arg(0)}) : unfold(part), far_out);
    const bool compares = is_comparison(part.op()) || part.is(Op::Min) || part.is(Op::Max);
    if (!compares || !part.arg(0).type().is_number() || !reads_only(part, free)) return part;
    // The gap between the two sides is `slope * sample + rest`.
    const auto gap = coefficients_of(sample, minus(part.arg(0), part.arg(1)));
    if (!gap || !(*gap)[2].is_number(0) || !(*gap)[1].is(Op::Literal) || (*gap)[1].is_number(0)) return part;
    const Rational& slope = (*gap)[1].value();
    if (part.is(Op::Equal) || part.is(Op::Unequal)) {
      if (abs(slope) != 1 || !part.arg(0).type().is(Kind::Int)) return part;
      const Terms at_zero = substitute(part.args(), {{sample, integer(0)}});
      const Term root = simplify(minus(at_zero[slope > 0 ? 1 : 0], at_zero[slope > 0 ? 0 : 1]));
      add_unique(exceptions, root);
      return boolean(part.is(Op::Unequal));
    }
    if (!(*gap)[0].is(Op::Literal) || -(*gap)[0].value() / slope >= most_exceptions) return part;
    for (int k = 0; k <= -(*gap)[0].value() / slope; ++k) add_unique(exceptions, integer(k));
    if (!is_comparison(part.op())) return part.arg(part.is(Op::Max) == (slope > 0) ? 0 : 1);
    return boolean((part.is(Op::Greater) || part.is(Op::AtLeast)) == (slope > 0));
  };
  const auto coefficients = coefficients_of(sample, simplify(rewrite_around_sums(value, far_out)));
  if (!coefficients || exceptions.size() > most_exceptions) return std::nullopt;
  return {{*coefficients, exceptions}};
}

}  // namespace couplet::lang
