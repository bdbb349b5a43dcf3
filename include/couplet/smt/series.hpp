// The laws of powers and sums. Each holds whatever the terms are, so how its instances are guessed is not trusted.
#pragma once

#include "couplet/lang/sums.hpp"

namespace couplet::smt {

using lang::Term;
using lang::Terms;

/// The subterms that pass `test` and stand under no binder, inner ones first.
Terms ground_terms(const Terms& formulas, const std::function<bool(const Term&)>& test);

struct PowerLaw {
  enum class Kind { Zero, Sign, Step, Sum, Product, Range, Order, Base, Whole };
  Kind kind;
  /// The bases, then the exponents.
  Terms arguments;

  [[nodiscard]] Term formula() const;
};

/// A multiple of something whose sum over all the integers is known.
struct SumPart {
  enum class Kind {
    Series,    // {a sum or a count}: its summand on its range
    Constant,  // {low, high, c}: c on that range
    Point,     // {i, c}: c at i
    Steps,     // {a real sum of f}: f(j) - f(j - 1) on its range
  };
  Kind kind;
  Terms terms;
  Term factor = lang::real(1);

  /// These leave out the factor.
  [[nodiscard]] Term at(const Term& index) const;
  [[nodiscard]] Term total() const;
};

/// If the parts add up to 0 at each index, or to at least 0, then so do their sums.
struct SumLaw {
  /// Equal or AtMost, with 0 on its left.
  lang::Op relation;
  std::vector<SumPart> parts;

  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
};

/// If each index that `values` counts is the `image` of one that `members` counts, then it counts no more.
struct ImageLaw {
  Term values;
  Term members;
  /// The image is a function of this variable.
  Term member;
  Term image;
  /// If set, a function of that variable too: the member that has it for its image.
  Term source = {};

  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
};

}  // namespace couplet::smt
