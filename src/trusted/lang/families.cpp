// The built-in distributions.
#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/tails.hpp"

namespace couplet::lang {
namespace {

Term mass_of_coin(const Terms& bias, const Term& side) {
  return apply(Op::If, {side, bias[0], minus(real(1), bias[0])});
}

Term mean_of_coin(const Term& heads, const Term& tails, const Term& sample, const Term& value) {
  const auto at = [&](bool side) { return substitute(value, {{sample, boolean(side)}}); };
  return plus(times(heads, at(true)), times(tails, at(false)));
}

Term width_of(const Terms& ends) { return apply(Op::ToReal, {plus(minus(ends[1], ends[0]), integer(1))}); }

Term mass_of_range(const Terms& ends, const Term& value) {
  const bool fixed = ends[0].is(Op::Literal) && ends[1].is(Op::Literal);
  const Term width = fixed ? real(ends[1].value() - ends[0].value() + 1) : width_of(ends);
  return apply(Op::If, {between(ends[0], value, ends[1]), apply(Op::Divide, {real(1), width}), real(0)});
}

Term mass_of_geometric(const Terms& p, const Term& k) {
  const Term failures = apply(Op::Power, {minus(real(1), p[0]), minus(k, integer(1))});
  return apply(Op::If, {compare(Op::AtMost, integer(1), k), times(p[0], failures), real(0)});
}

Term mass_of_poisson(const Terms& rate, const Term& k) {
  const Term scaled = times(apply(Op::Exp, {apply(Op::Negative, rate)}), apply(Op::Power, {rate[0], k}));
  const Term mass = apply(Op::Divide, {scaled, as_real(apply(Op::Factorial, {k}))});
  return apply(Op::If, {compare(Op::AtMost, integer(0), k), mass, real(0)});
}

Term mass_of_binomial(const Terms& x, const Term& k) {
  const Term heads = times(as_real(apply(Op::Choose, {x[0], k})), apply(Op::Power, {x[1], k}));
  const Term mass = times(heads, apply(Op::Power, {minus(real(1), x[1]), minus(x[0], k)}));
  return apply(Op::If, {between(integer(0), k, x[0]), mass, real(0)});
}

Term mass_of_permutation(const Terms& n, const Term& array) {
  const Term each = apply(Op::Divide, {real(1), as_real(apply(Op::Factorial, n))});
  return apply(Op::If, {apply(Op::Permutation, {array, n[0]}), each, real(0)});
}

/// From the means of the sample and of its square, with the error at each exception counted once.
Term mean_by_moments(const Distribution& law, const Pair<Term>& moments, const Term& sample, const Term& value) {
  const std::optional<NearlyQuadratic> far = as_quadratic(sample, value);
  if (!far) return {};
  Term errors = real(0);
  Terms later;
  for (auto k = far->exceptions.rbegin(); k != far->exceptions.rend(); ++k) {
    const Term is_again = any_of(mapped(later, [&](const Term& other) { return equal(*k, other); }));
    const Term error = times(minus(substitute(value, {{sample, *k}}), far->at(*k)), law.mass(*k));
    errors = plus(apply(Op::If, {is_again, real(0), error}), errors);
    later.insert(later.begin(), *k);
  }
  const auto& [constant, linear, square] = far->coefficients;
  return simplify(plus(plus(plus(constant, times(linear, moments.left)), times(square, moments.right)), errors));
}

Term mean_of_geometric(const Terms& p, const Term& sample, const Term& value) {
  const Term wait = apply(Op::Divide, {real(1), p[0]});
  return mean_by_moments({Distribution::Kind::Geometric, p}, {wait, minus(times(real(2), times(wait, wait)), wait)},
                         sample, value);
}

Term mean_of_poisson(const Terms& rate, const Term& sample, const Term& value) {
  return mean_by_moments({Distribution::Kind::Poisson, rate}, {rate[0], plus(times(rate[0], rate[0]), rate[0])},
                         sample, value);
}

}  // namespace

const std::vector<Family>& families() {
  using Args = const Terms&;
  using One = const Term&;
  static const std::vector<Family> all = {
      {Distribution::Kind::Coin, "coin", "b", [](Args) { return boolean(true); }, "",
       [](Args, One) {
         return real({1, 2});
       },
       [](Args, One) { return boolean(true); },
       [](Args, One v, One value) {
         return mean_of_coin(real({1, 2}), real({1, 2}), v, value);
       },
       "dbool1E"},
      {Distribution::Kind::Range, "range", "iii", [](Args x) { return compare(Op::AtMost, x[0], x[1]); },
       "this range may be empty", mass_of_range, [](Args x, One v) { return between(x[0], v, x[1]); },
       [](Args x, One v, One value) {
         return apply(Op::Divide, {binding(Op::Sum, {v}, {x[0], x[1], value}), width_of(x)});
       },
       "dinter1E"},
      {Distribution::Kind::Bernoulli, "bernoulli", "rb", [](Args x) { return between(real(0), x[0], real(1)); },
       "this bias may not be between 0 and 1", mass_of_coin,
       [](Args x, One v) { return compare(Op::Less, real(0), mass_of_coin(x, v)); },
       [](Args x, One v, One value) { return mean_of_coin(x[0], minus(real(1), x[0]), v, value); },
       "Masses.dbiased_mass"},
      {Distribution::Kind::Geometric, "geometric", "ri",
       [](Args x) {
         return all_of({compare(Op::Less, real(0), x[0]), compare(Op::AtMost, x[0], real(1))});
       },
       "this chance of success may not be above 0 and at most 1", mass_of_geometric,
       [](Args x, One v) { return compare(Op::Less, real(0), mass_of_geometric(x, v)); }, mean_of_geometric,
       "Moments.geometric_mass"},
      {Distribution::Kind::Poisson, "poisson", "ri", [](Args x) { return compare(Op::AtMost, real(0), x[0]); },
       "this rate may be negative", mass_of_poisson,
       [](Args x, One v) { return compare(Op::Less, real(0), mass_of_poisson(x, v)); }, mean_of_poisson,
       "Moments.poisson_mass"},
      {Distribution::Kind::Binomial, "binomial", "iri",
       [](Args x) {
         return all_of({compare(Op::AtMost, integer(0), x[0]), between(real(0), x[1], real(1))});
       },
       "this number of trials may be negative, or their chance not between 0 and 1", mass_of_binomial,
       [](Args x, One v) { return compare(Op::Less, real(0), mass_of_binomial(x, v)); },
       [](Args x, One v, One value) {
         return binding(Op::Sum, {v}, {integer(0), x[0], times(value, mass_of_binomial(x, v))});
       },
       "Binomials.binomial_mass"},
      {Distribution::Kind::Permutation, "permutation", "ip", [](Args) { return boolean(true); }, "",
       mass_of_permutation,
       [](Args x, One v) {
         return apply(Op::Permutation, {v, x[0]});
       },
       [](Args, One, One) { return Term(); }, "Shuffles.orders_mass"},
      {Distribution::Kind::Laplace, "laplace", "iri", [](Args x) { return compare(Op::Less, real(0), x[1]); },
       "this scale may not be positive", mass_of_laplace, [](Args, One) { return boolean(true); }, mean_of_laplace,
       "Laplace.laplace_mass"}};
  return all;
}

const Family* family_of(const Distribution& distribution) {
  const auto place = static_cast<std::size_t>(distribution.kind);
  return place < families().size() ? &families()[place] : nullptr;
}

}  // namespace couplet::lang
