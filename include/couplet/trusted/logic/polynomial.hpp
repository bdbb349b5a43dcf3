// Numbers as polynomials. Whatever is not a sum, a difference, a product or a quotient is an atom.
#pragma once

#include <map>

#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::logic {

/// The numbers of its atoms in rising order, each as often as it is a factor.
using Monomial = std::vector<std::size_t>;
/// No coefficient is 0.
using Polynomial = std::map<Monomial, lang::Rational>;

void add_multiple(Polynomial& sum, const lang::Rational& factor, const Polynomial& more);
Polynomial operator*(const Polynomial& a, const Polynomial& b);

/// An integer and its `real` have one polynomial. A quotient is a product with the atom `1 / divisor`, and a
/// product that is too large to multiply out is an atom itself.
class Ring {
 public:
  const Polynomial& operator()(const lang::Term& number);
  [[nodiscard]] const lang::Term& atom(std::size_t number) const { return atoms_[number]; }

 private:
  Polynomial expand(const lang::Term& number);
  Polynomial as_atom(const lang::Term& number);

  lang::Terms atoms_;
  std::unordered_map<lang::Term, std::size_t> numbers_;
  std::unordered_map<lang::Term, Polynomial> expanded_;
};

}  // namespace couplet::logic
