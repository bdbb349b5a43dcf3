// The comparisons that make some formulas true in one state of the solver, as signs of polynomials.
#pragma once

#include <set>

#include "couplet/trusted/logic/polynomial.hpp"

#include "guesses.hpp"

namespace couplet::prover {

using logic::Monomial;
using logic::Polynomial;

enum class Sign { Zero, Weak, Strict };

/// That a polynomial is 0, is not negative, or is positive.
struct Constraint {
  Polynomial polynomial;
  Sign sign;
};
using Constraints = std::vector<Constraint>;

/// Two atoms that are equal once these differences of their arguments are 0.
struct Twins {
  Polynomial gap;
  std::vector<Polynomial> differences;
};

class Branch {
 public:
  /// The first formula is false in the state, and the others are true.
  Branch(logic::Ring& ring, const Terms& formulas, const ValueOf& value);

  /// Only those that bear on some product.
  Constraints constraints;
  /// The polynomials whose squares the formulas name.
  std::vector<Polynomial> squared;
  /// The atoms that stand in products.
  std::set<std::size_t> factors;

  [[nodiscard]] const Term& atom(std::size_t number) const { return ring_.atom(number); }
  /// With its products worked out.
  [[nodiscard]] lang::Rational value(const Polynomial& polynomial) const;
  /// An `int` if `whole`, which its atoms and coefficients must then be.
  [[nodiscard]] Term term_of(const Polynomial& polynomial, bool whole) const;
  [[nodiscard]] bool is_whole(const Polynomial& polynomial) const;
  /// Whether the constraints hold with their products worked out, so that no law of products can rule them out.
  [[nodiscard]] bool is_exact() const;
  [[nodiscard]] std::vector<Twins> twins() const;
  /// More that holds in this state: the signs of the factors, and their order.
  [[nodiscard]] Constraints orders() const;
  /// And the equations that hold in it, if only by chance.
  [[nodiscard]] Constraints coincidences(bool with_values) const;
  /// Equations that hold all but one factor of each product at its value, and give the product in terms of that
  /// one.
  [[nodiscard]] Terms pins() const;

 private:
  [[nodiscard]] std::optional<bool> truth(const Term& formula) const;
  void follow(const Term& formula, bool holds);
  void follow_as_it_is(const Term& formula);
  void compare(const Term& comparison, bool holds);
  void add(const Term& larger, const Term& smaller, Sign sign);
  /// What an atom comes to in this state; no term if it is nothing simpler.
  Term resolved(const Term& term);
  void describe(const Term& atom);
  /// The solver knows that `f(2 * (t / 2))` is `f(t)`, and no formula says so.
  void add_congruences();
  void keep_what_bears_on_products();

  logic::Ring& ring_;
  const ValueOf& value_;
  lang::TermSet followed_;
  std::set<std::size_t> described_;
  mutable std::map<std::size_t, lang::Rational> values_;
};

std::set<std::size_t> atoms_in(const Polynomial& polynomial);
std::size_t degree_of(const Polynomial& polynomial);
Polynomial scaled(const lang::Rational& factor, const Polynomial& polynomial);
Polynomial difference(Polynomial a, const Polynomial& b);
inline Polynomial of_atom(std::size_t atom) { return {{{atom}, 1}}; }
inline Polynomial of_number(const lang::Rational& number) { return scaled(number, {{{}, 1}}); }
inline bool meets(const lang::Rational& value, Sign sign) {
  return value == 0 ? sign != Sign::Strict : value > 0 && sign != Sign::Zero;
}

}  // namespace couplet::prover
