// Digits in an unknown base: the quotient and remainder of `q * m + r` by `m`.
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::Op;
using lang::Term;
using lang::Terms;

constexpr std::size_t largest_division = 100;
constexpr std::size_t most_monomials = 64;

struct Summand {
  lang::Rational coefficient;
  Terms factors = {};
};

/// Like monomials are not collected: the solver does that.
using Expansion = std::vector<Summand>;

Expansion product(const Expansion& a, const Expansion& b) {
  Expansion result;
  for (const Summand& first : a) {
    for (const Summand& second : b)
      result.push_back({first.coefficient * second.coefficient, joined(first.factors, second.factors)});
  }
  return result;
}

Term to_term(const Expansion& polynomial) {
  Term sum = lang::integer(0);
  for (const Summand& monomial : polynomial) {
    Term part = lang::integer(abs(monomial.coefficient));
    for (const Term& factor : monomial.factors) part = apply(Op::Multiply, {part, factor});
    sum = apply(monomial.coefficient < 0 ? Op::Subtract : Op::Add, {sum, part});
  }
  return lang::simplify(sum);
}

struct Digits {
  Expansion quotient;
  Expansion remainder;
};

Digits divide(const Term& dividend, const Term& modulus, Terms whole);

/// Multiplies out all but the sums in `whole`. An inner `div` or `mod` is taken to be what its own law says.
Expansion expand(const Term& term, const Terms& whole) {
  if (term.is(Op::Literal)) return {{term.value()}};
  Expansion result = {{1, {term}}};
  if (contains(whole, term)) return result;
  const auto part = [&](std::size_t index) { return expand(term.arg(index), whole); };
  if (term.is(Op::Add)) result = joined(part(0), part(1));
  if (term.is(Op::Subtract)) result = joined(part(0), product({{-1}}, part(1)));
  if (term.is(Op::Negative)) result = product({{-1}}, part(0));
  if (term.is(Op::Multiply)) result = product(part(0), part(1));
  if (term.is(Op::Div) || term.is(Op::Mod)) {
    const Digits inner = divide(term.arg(0), term.arg(1), whole);
    if (!inner.quotient.empty()) result = term.is(Op::Div) ? inner.quotient : inner.remainder;
  }
  return result.size() > most_monomials ? Expansion{{1, {term}}} : result;
}

void add_sums(const Term& modulus, Terms& sums) {
  if (modulus.is(Op::Add) || modulus.is(Op::Subtract)) sums.push_back(modulus);
  for (const Term& factor : modulus.is(Op::Multiply) ? modulus.args() : Terms()) add_sums(factor, sums);
}

/// The monomials that the modulus divides go into the quotient.
Digits divide(const Term& dividend, const Term& modulus, Terms whole) {
  add_sums(modulus, whole);
  const Expansion divisor = expand(modulus, whole);
  Digits parts;
  for (const Summand& monomial : expand(dividend, whole)) {
    bool divisible = divisor.size() == 1 && divisor[0].coefficient != 0;
    Summand rest = {divisible ? lang::Rational(monomial.coefficient / divisor[0].coefficient) : 0,
                    monomial.factors};
    for (const Term& factor : divisible ? divisor[0].factors : Terms()) {
      const auto found = std::ranges::find(rest.factors, factor);
      divisible = divisible && found != rest.factors.end();
      if (divisible) rest.factors.erase(found);
    }
    divisible = divisible && rest.coefficient.get_den() == 1;
    (divisible ? parts.quotient : parts.remainder).push_back(divisible ? rest : monomial);
  }
  return parts;
}

}  // namespace

std::vector<SchemaLaw> digit_laws_for(const Terms& formulas) {
  const auto has_base = [](const Term& each) {
    return (each.is(Op::Div) || each.is(Op::Mod)) && !is_symbolic_division(each) && each.size() <= largest_division;
  };
  std::vector<SchemaLaw> laws;
  for (const Term& term : ground_terms(formulas, has_base)) {
    const Digits parts = divide(term.arg(0), term.arg(1), {});
    const Terms digits = {to_term(parts.quotient), to_term(parts.remainder)};
    if (!digits[0].is(Op::Literal) && !digits[1].is(Op::Literal))
      laws.push_back({"division_law", joined(term.args(), digits)});
  }
  // The solver finds one such step by itself.
  return laws.size() > 2 ? laws : std::vector<SchemaLaw>();
}

std::vector<SchemaLaw> division_laws_for(const Terms& formulas) {
  std::vector<SchemaLaw> laws;
  for (const Term& term :
       ground_terms(formulas, [](const Term& each) { return each.is(Op::Divide) && is_nonlinear(each); }))
    laws.push_back({"inverse_law", {term.arg(1)}});
  for (const Term& term : ground_terms(formulas, lang::is_symbolic_division)) {
    if (term.is(Op::Div)) laws.push_back({"quotient_law", term.args()});
    if (term.size() > largest_division) continue;
    const Digits parts = divide(term.arg(0), term.arg(1), {});
    const Term quotient = to_term(parts.quotient);
    // The laws of `mod` deal with a fixed number of moduli, and need no product.
    if (term.is(Op::Div) || !quotient.is(Op::Literal))
      laws.push_back({"division_law", joined(term.args(), {quotient, to_term(parts.remainder)})});
  }
  return laws;
}

}  // namespace couplet::prover
