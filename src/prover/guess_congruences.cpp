// Equations that leave few different factors in a product, so that it can be multiplied out.
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::integer;
using lang::Op;

bool is_division(const Term& term) { return term.is(Op::Div) || term.is(Op::Mod); }

/// The dividend, as it is if indices that look different are different. In a remainder, inner ones are dropped.
Term plain_dividend(const Term& division) {
  return lang::simplify(rewrite_around_sums(division.arg(0), [&](const Term& part) {
    if (division.is(Op::Mod) && part.is(Op::Mod) && part.arg(1) == division.arg(1)) return part.arg(0);
    if (!part.is(Op::Select)) return part;
    Term array = part.arg(0);
    while (array.is(Op::Store) && array.arg(1) != part.arg(1)) array = Term(array.arg(0));
    return array.is(Op::Store) ? array.arg(2) : part.with({array, part.arg(1)});
  }));
}

/// `division` in terms of `simpler`, whose dividend is less by `gap`.
Term moved(const Term& simpler, const lang::Rational& gap) {
  const Term& modulus = simpler.arg(1);
  const auto shifted = [](const Term& term, const lang::Rational& by) {
    return lang::simplify(apply(by < 0 ? Op::Subtract : Op::Add, {term, integer(abs(by))}));
  };
  if (gap == 0) return simpler;
  if (simpler.is(Op::Div)) {
    if (!modulus.is(Op::Literal) || modulus.is_number(0)) return {};
    const lang::Rational whole = gap / modulus.value();
    return whole.get_den() == 1 ? shifted(simpler, whole) : Term();
  }
  const Term near = shifted(simpler, gap);
  const Terms ends = {integer(0), shifted(modulus, -1)};
  if (abs(gap) == 1) return apply(Op::If, {equal(simpler, ends[gap > 0 ? 1 : 0]), ends[gap > 0 ? 0 : 1], near});
  return apply(Op::If, {lang::between(ends[0], near, ends[1]), near,
                        apply(gap > 0 ? Op::Subtract : Op::Add, {near, modulus})});
}

Term congruence_of(const Term& division, const Terms& simpler) {
  Term value;
  for (const Term& other : simpler) {
    if (!other.is(division.op()) || other.arg(1) != division.arg(1)) continue;
    const auto gap = constant_difference(plain_dividend(division), plain_dividend(other));
    if (gap == 0) return equal(division, other);
    if (gap && !value) value = moved(other, *gap);
  }
  return value ? equal(division, value) : Term();
}

/// The same number as an integer, if it is plainly one.
Term as_whole(const Term& real) {
  if (real.is(Op::ToReal)) return real.arg(0);
  if (real.is(Op::Literal)) return real.value().get_den() == 1 ? integer(real.value()) : Term();
  if (!real.is(Op::If) && !real.is(Op::Add) && !real.is(Op::Subtract) && !real.is(Op::Multiply) &&
      !real.is(Op::Negative))
    return {};
  Terms args = real.args();
  for (std::size_t i = real.is(Op::If) ? 1 : 0; i < args.size(); ++i) args[i] = as_whole(args[i]);
  return contains(args, Term()) ? Term() : apply(real.op(), args);
}

}  // namespace

Terms factors_in(const Term& goal) {
  return ground_terms(ground_terms({goal}, lang::is_nonlinear),
                      [](const Term& each) { return is_division(each) || lang::is_sum(each); });
}

Terms congruences_in(const Term& goal) {
  constexpr std::size_t most_related = 16;
  Terms divisions = filtered(factors_in(goal), is_division);
  // One inside another, or inside a sum, matters only through that other.
  Terms inner;
  for (const Term& each : factors_in(goal))
    append(inner, ground_terms({each}, [&](const Term& part) { return part != each && is_division(part); }));
  std::erase_if(divisions, [&](const Term& each) { return contains(inner, each); });
  std::ranges::stable_sort(divisions, {}, &Term::size);
  Terms congruences;
  for (std::size_t i = std::min(divisions.size(), most_related); i-- > 1;) {
    if (const Term congruence = congruence_of(divisions[i], slice(divisions, 0, i)))
      congruences.push_back(congruence);
  }
  return congruences;
}

Term value_by(const SumLaw& law) {
  const Term& sum = law.parts.at(0).terms.at(0);
  const Term total = lang::simplify(lang::sum(mapped(without_first(law.parts, 1), [](const SumPart& part) {
    return apply(Op::Multiply, {part.factor, part.total()});
  })));
  const Term value = sum.type() == total.type() ? total : as_whole(total);
  return value && law.relation == Op::Equal ? equal(sum, value) : Term();
}

}  // namespace couplet::prover
