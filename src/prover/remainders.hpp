// `mod` by an unknown is hidden from the solver, which gets instances of one law instead.
#pragma once

#include "guesses.hpp"

namespace couplet::prover {

using logic::ModuloLaw;
using Combination = std::vector<std::pair<int, std::size_t>>;

/// The `mod` terms that a proof of these formulas is likely to meet, and the laws that relate them.
class Remainders {
 public:
  /// The first formula is the goal.
  explicit Remainders(const Terms& formulas);

  /// Laws that move an inner `mod` out of a sum or a product.
  [[nodiscard]] std::vector<ModuloLaw> normal_forms() const { return slice(normal_forms_, 0, written_); }
  /// The same for the goal's terms, once each part that an equation calls a remainder is written as that remainder.
  /// A step of a loop nearly always needs these, and the search for broken laws would take several rounds.
  [[nodiscard]] std::vector<ModuloLaw> foreseen() const { return without_first(normal_forms_, written_); }
  /// The law that `violated` would most likely give first, if one stands out.
  [[nodiscard]] std::vector<ModuloLaw> likely(const Term& goal) const;
  /// The terms whose values `violated` needs.
  [[nodiscard]] Terms probes() const;
  /// Laws on one, two or three terms that fail where the probes have these values.
  [[nodiscard]] std::vector<ModuloLaw> violated(const Terms& values) const;

 private:
  /// On some of the remainders, each with a sign.
  [[nodiscard]] ModuloLaw law_on(const Combination& combination) const;
  void expand(const Term& term, int quantifiers);
  /// Returns the remainder's plainer form, or no term if it has none.
  Term add_normal_form(const Term& remainder);
  [[nodiscard]] Term with_known_remainders(const Term& number, const Term& modulus) const;

  Terms remainders_;
  /// How many of those come from the goal.
  std::size_t in_goal_ = 0;
  Terms indices_;
  lang::TermSet seen_;
  /// The equations `e = x mod m` that were met, from `e`.
  lang::Bindings known_remainders_;
  std::vector<ModuloLaw> normal_forms_;
  /// How many of those are of the terms as they are written.
  std::size_t written_ = 0;
};

/// `term` without the modulus or any `mod` by it. Adds to `dropped` the multiple by which the result exceeds
/// `term`.
Term strip(const Term& term, ModuloLaw& dropped);

/// Laws by which two remainders are equal, where their dividends differ by multiples of the modulus and of the
/// equations among the formulas. The first formula is the goal.
std::vector<logic::Law> congruences_by_equations(const Terms& formulas);

/// A quantified fact about `mod` tends to match its own instances, and the laws usually do without it.
bool floods(const Term& fact);

}  // namespace couplet::prover
