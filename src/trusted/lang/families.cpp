// The built-in distributions.
#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"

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
       "Masses.dbiased_mass"}};
  return all;
}

const Family* family_of(const Distribution& distribution) {
  const auto place = static_cast<std::size_t>(distribution.kind);
  return place < families().size() ? &families()[place] : nullptr;
}

}  // namespace couplet::lang
