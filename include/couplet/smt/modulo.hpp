// `mod` by a symbolic modulus defeats solvers, so it is hidden from them and they are given instances of one law.
#pragma once

#include "couplet/lang/substitute.hpp"

namespace couplet::smt {

using lang::Term;
using lang::Terms;

/// How to find a law again without the solver, whose choice of laws changes with its version: 1 if the flooding
/// facts were left out and else 0, and then the numbers of remainders, from 1 and signed, or 0 and that of a normal
/// form.
using Recipe = std::vector<int>;

/// Each `x - x mod m` is a multiple of `m`, and so is any integer combination `S` of those and of `m`.
/// The law says so without multiplying by `m`: `S` is 0, or `m` or `-m`, or at least twice as far from 0.
/// It holds whatever the terms are.
struct ModuloLaw {
  struct Part {
    Term factor;
    Term dividend;
  };
  Term modulus;
  std::vector<Part> parts;
  /// The factor of the modulus itself.
  Term offset = lang::integer(0);
  /// If set, two terms whose difference is `S` by the ring laws alone. The law then says that their remainders
  /// are equal, which spares the solver the products in `S`.
  Terms congruent = {};
  Recipe recipe = {};

  [[nodiscard]] Term formula() const;
  void for_each_term(const std::function<void(Term&)>& change);
};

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
  /// The law that a recipe names, if any.
  [[nodiscard]] std::optional<ModuloLaw> law(const Recipe& recipe) const;

 private:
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

/// `forall variables, premises => goal`, where the goal has no `forall` left that can be brought to the front.
struct Sequent {
  Terms variables;
  Terms premises;
  Term goal;
};

/// Sequents that together mean `goal`. Their variables have names, so that laws can mention them.
std::vector<Sequent> sequents_of(const Term& goal, const Terms& context);

/// A quantified fact about `mod` tends to match its own instances, and the laws usually do without it.
bool floods(const Term& fact);

/// The laws that the solver reported with these recipes, for a goal that is one sequent.
std::vector<ModuloLaw> laws_from(const std::vector<Recipe>& recipes, Terms hypotheses, const Term& goal);

}  // namespace couplet::smt
