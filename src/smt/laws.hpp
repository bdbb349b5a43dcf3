// What the solver is told about the operators that it does not know, or is slow with.
// Each law is a theorem of the language.
#pragma once

#include <map>

#include "couplet/smt/modulo.hpp"

namespace couplet::smt {

bool is_ring_operation(const Term& term);

struct Law {
  Term formula;
  /// The law holds for all values of this term's variables, and is used wherever the solver meets such a term.
  /// No term for a law that is about the query's own variables.
  Term trigger = {};

  bool operator==(const Law&) const = default;
};

class LawBook {
 public:
  /// The laws of the lists, recursive functions, array equalities, products, `div` and `mod` in these formulas.
  std::vector<Law> laws_for(const Terms& formulas);
  /// The same hypothesis, in whose `forall`s each computed argument of an unknown function has a variable of its
  /// own, because the solver cannot match `f(s + 1)` with `f(t)`.
  const Term& with_plain_arguments(const Term& hypothesis);

 private:
  const std::vector<Law>& laws_of(const Term& term);
  void add_extensionality(const Term& a, const Term& b, std::vector<Law>& laws);

  std::unordered_map<Term, std::vector<Law>> known_;
  lang::Bindings restated_;
  std::size_t witnesses_ = 0;
};

}  // namespace couplet::smt
