// What the solver is told, unasked, about the operators that it does not know. Each is a theorem of the language.
#pragma once

#include "couplet/trusted/smt/solver.hpp"

namespace couplet::smt {

struct Axiom {
  Term formula;
  /// The formula holds for all values of this term's variables, and is used wherever the solver meets such a term.
  /// No term for one that is about the question's own variables.
  Term trigger = {};
};

class Axioms {
 public:
  /// Those of the lists, recursive functions, masses, array equalities, `div` and `mod` in a formula.
  const std::vector<const Axiom*>& about(const Term& formula);
  /// The same hypothesis, in whose `forall`s each computed argument of an unknown function has a variable of its
  /// own, because the solver cannot match `f(s + 1)` with `f(t)`.
  const Term& with_plain_arguments(const Term& hypothesis);

 private:
  const std::vector<Axiom>& axioms_of(const Term& term);
  void add_extensionality(const Term& a, const Term& b, std::vector<Axiom>& axioms);

  std::unordered_map<Term, std::vector<Axiom>> known_;
  std::unordered_map<Term, std::vector<const Axiom*>> by_formula_;
  lang::Bindings restated_;
};

}  // namespace couplet::smt
