// Which indices pass a test: those on one side of a threshold, or those with one quotient or one remainder.
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {

using lang::apply;
using lang::integer;
using lang::Kind;
using lang::Op;

std::optional<Threshold> threshold_of(const Term& test, const Term& index) {
  if (!lang::is_comparison(test.op()) || !test.arg(0).type().is(Kind::Int) || test.arg(0).is(Op::Rank))
    return std::nullopt;
  const Term gap = apply(Op::Subtract, test.args());
  const Linear slopes = filtered(linear_form(gap, [&](const Term& part) { return mentions(part, index); }),
                                 [](const auto& each) { return !each.first.is_number(1); });
  if (slopes.size() != 1 || slopes[0].first != as_real(index)) return std::nullopt;
  const bool rising = slopes[0].second.is_number(1);
  if (!rising && !slopes[0].second.is_number(-1)) return std::nullopt;
  const Terms at_zero = substitute(test.args(), {{index, integer(0)}});
  const Term root = simple_difference(at_zero[rising ? 1 : 0], at_zero[rising ? 0 : 1]);
  if (test.is(Op::Equal) || test.is(Op::Unequal)) return Threshold{test.op(), root};
  const bool below = (test.is(Op::Less) || test.is(Op::AtMost)) == rising;
  const int slack = test.is(Op::Less) || test.is(Op::Greater) ? 1 : 0;
  return below ? Threshold{Op::AtMost, simple_difference(root, integer(slack))}
               : Threshold{Op::AtLeast, simple_sum(root, integer(slack))};
}

std::optional<ImageLaw> by_digits(const Term& count) {
  const Term j = lang::unique_variable("j", lang::Type::integer());
  const Term test = written_out(count.body_at({j}));
  const auto varies = [&](const Term& part) { return mentions(part, j); };
  const Terms digits = ground_terms({test}, [&](const Term& part) {
    return (part.is(Op::Div) || part.is(Op::Mod)) && varies(part.arg(0)) && !varies(part.arg(1));
  });
  if (digits.size() != 1) return std::nullopt;
  const Term& digit = digits[0];
  const Term unknown = lang::unique_variable("d", digit.type());
  const auto solved =
      threshold_of(rewrite(test, [&](const Term& part) { return part == digit ? unknown : part; }), unknown);
  if (!solved || solved->relation != Op::Equal || varies(solved->root)) return std::nullopt;
  const Term& base = digit.arg(1);
  const Term& low = count.arg(0);
  const auto dividend_at = [&](const Term& index) {
    return lang::simplify(substitute(digit.arg(0), {{j, index}}));
  };
  const auto all_below = [&](const Term& end) {
    return lang::binding(Op::Count, {j}, {integer(0), simple_difference(end, integer(1)), lang::boolean(true)});
  };
  if (digit.is(Op::Div))
    return ImageLaw{count, all_below(base), j,
                    simple_difference(simple_sum(simple_product(solved->root, base), j), dividend_at(integer(0))),
                    apply(Op::Mod, digit.args())};
  const Term first = dividend_at(low).is_number(0)
                         ? solved->root
                         : apply(Op::Mod, {simple_difference(solved->root, dividend_at(low)), base});
  const Term turns =
      lang::simplify(apply(Op::Div, {simple_sum(simple_difference(count.arg(1), low), integer(1)), base}));
  return ImageLaw{count, all_below(turns), j, simple_sum(simple_sum(simple_product(j, base), first), low),
                  apply(Op::Div, {simple_difference(j, low), base})};
}

}  // namespace couplet::prover
