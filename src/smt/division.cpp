#include "couplet/smt/division.hpp"

#include "couplet/lang/simplify.hpp"
#include "couplet/lang/substitute.hpp"
#include "couplet/lang/sums.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::smt {
namespace {

using lang::apply;
using lang::Op;
using lang::Term;
using lang::Terms;

constexpr std::size_t largest_division = 100;
constexpr std::size_t most_monomials = 64;

struct Monomial {
  lang::Rational coefficient;
  Terms factors = {};
};

/// Like monomials are not collected: the solver does that.
using Polynomial = std::vector<Monomial>;

Polynomial product(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const Monomial& first : a) {
    for (const Monomial& second : b)
      result.push_back({first.coefficient * second.coefficient, joined(first.factors, second.factors)});
  }
  return result;
}

Term to_term(const Polynomial& polynomial) {
  Term sum = lang::integer(0);
  for (const Monomial& monomial : polynomial) {
    Term part = lang::integer(abs(monomial.coefficient));
    for (const Term& factor : monomial.factors) part = apply(Op::Multiply, {part, factor});
    sum = apply(monomial.coefficient < 0 ? Op::Subtract : Op::Add, {sum, part});
  }
  return lang::simplify(sum);
}

struct Digits {
  Polynomial quotient;
  Polynomial remainder;
};

Digits divide(const Term& dividend, const Term& modulus, Terms whole);

/// Multiplies out all but the sums in `whole`. An inner `div` or `mod` is taken to be what its own law says.
Polynomial expand(const Term& term, const Terms& whole) {
  if (term.is(Op::Literal)) return {{term.value()}};
  Polynomial result = {{1, {term}}};
  if (contains(whole, term)) return result;
  const auto part = [&](std::size_t index) { return expand(term.arg(index), whole); };
  if (term.is(Op::Add)) result = joined(part(0), part(1));
  if (term.is(Op::Subtract)) result = joined(part(0), product({{-1}}, part(1)));
  if (term.is(Op::Negative)) result = product({{-1}}, part(0));
  if (term.is(Op::Multiply)) result = product(part(0), part(1));
  if (lang::is_symbolic_division(term)) {
    const Digits inner = divide(term.arg(0), term.arg(1), whole);
    if (!inner.quotient.empty()) result = term.is(Op::Div) ? inner.quotient : inner.remainder;
  }
  return result.size() > most_monomials ? Polynomial{{1, {term}}} : result;
}

void add_sums(const Term& modulus, Terms& sums) {
  if (modulus.is(Op::Add) || modulus.is(Op::Subtract)) sums.push_back(modulus);
  for (const Term& factor : modulus.is(Op::Multiply) ? modulus.args() : Terms()) add_sums(factor, sums);
}

/// The monomials that the modulus divides go into the quotient.
Digits divide(const Term& dividend, const Term& modulus, Terms whole) {
  add_sums(modulus, whole);
  const Polynomial divisor = expand(modulus, whole);
  Digits parts;
  for (const Monomial& monomial : expand(dividend, whole)) {
    bool divisible = divisor.size() == 1 && divisor[0].coefficient != 0;
    Monomial rest = {divisible ? lang::Rational(monomial.coefficient / divisor[0].coefficient) : 0,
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

Term DivisionLaw::formula() const {
  const Term splits = lang::equal(dividend, apply(Op::Add, {apply(Op::Multiply, {quotient, modulus}), remainder}));
  return lang::implies(lang::all_of({splits, apply(Op::AtMost, {lang::integer(0), remainder}),
                                     apply(Op::Less, {remainder, apply(Op::Abs, {modulus})})}),
                       lang::all_of({lang::equal(apply(Op::Div, {dividend, modulus}), quotient),
                                     lang::equal(apply(Op::Mod, {dividend, modulus}), remainder)}));
}

std::vector<DivisionLaw> division_laws_for(const Terms& formulas) {
  std::vector<DivisionLaw> laws;
  lang::TermSet indices;
  lang::for_each_subterm(formulas, false, [&](const Term& term) {
    if (lang::has_shape(term)) indices.insert(term.binders()[0]);
    if (!lang::is_symbolic_division(term) || term.size() > largest_division) return;
    if (std::ranges::any_of(indices, [&](const Term& index) { return mentions(term, index); })) return;
    const Digits parts = divide(term.arg(0), term.arg(1), {});
    const Term quotient = to_term(parts.quotient);
    // The laws of `mod` deal with a fixed number of moduli, and need no product.
    if (term.is(Op::Div) || !quotient.is(Op::Literal))
      add_unique(laws, {term.arg(0), term.arg(1), quotient, to_term(parts.remainder)});
  });
  return laws;
}

}  // namespace couplet::smt
