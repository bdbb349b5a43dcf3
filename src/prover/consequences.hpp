// What follows from some constraints, each with the laws of products that show it.
#pragma once

#include <deque>

#include "branch.hpp"

namespace couplet::prover {

class Consequences {
 public:
  using Number = std::size_t;

  /// Solves the equations, clears the denominators and cancels common factors.
  Consequences(const Branch& branch, const Constraints& more);

  /// Those that are left to work with.
  std::vector<Number> active;
  /// One that is false by itself.
  std::optional<Number> absurd;

  [[nodiscard]] const Constraint& operator[](Number number) const { return facts_[number].constraint; }
  /// It follows by linear arithmetic.
  Number linear(Constraint constraint, std::vector<Number> parents);
  Number product(Number first, Number second);
  /// The product of an equation with anything.
  Number multiple(Number equation, const Polynomial& factor);
  Number square(const Polynomial& root);
  /// Rounded, if its values are integers.
  Number tightened(Number number);
  /// All that these rest on.
  [[nodiscard]] std::vector<logic::SchemaLaw> laws_for(const std::vector<Number>& numbers) const;

 private:
  struct Multiplication {
    std::string law;
    std::vector<Polynomial> factors;
  };
  struct Fact {
    Constraint constraint;
    std::vector<Number> parents = {};
    std::optional<Multiplication> by = {};
  };

  Number add(Fact fact);
  void tidy();
  /// That a polynomial or its negative is positive, or with `weak` not negative; and which of the two it is.
  std::optional<std::pair<Number, int>> sign_of(const Polynomial& polynomial, bool weak);
  /// `equation` is `slope * atom + rest`, and `positive` says that the slope is, unless it is a number.
  void eliminate(std::size_t atom, Number equation, std::optional<Number> positive);
  bool solve_an_equation();
  bool join_twins();
  bool clear_a_denominator();
  bool cancel_a_factor(std::size_t place);

  const Branch& branch_;
  std::deque<Fact> facts_;
  std::vector<Twins> twins_;
  std::vector<Polynomial> denominators_;
};

/// A polynomial as `slope * atom + rest`, where only the slope may hold the atom.
std::pair<Polynomial, Polynomial> by_atom(const Polynomial& polynomial, std::size_t atom);
Polynomial without_constant(Polynomial polynomial);

}  // namespace couplet::prover
