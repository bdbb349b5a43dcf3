// Digits in an unknown base: the quotient and remainder of `q * m + r` by `m`.
#pragma once

#include "couplet/lang/term.hpp"

namespace couplet::smt {

/// If `dividend = quotient * modulus + remainder` and the remainder is in range, then `div` and `mod` give those
/// two. It holds whatever the terms are, so how they are guessed is not trusted.
struct DivisionLaw {
  lang::Term dividend;
  lang::Term modulus;
  lang::Term quotient;
  lang::Term remainder;

  [[nodiscard]] lang::Term formula() const;
  bool operator==(const DivisionLaw&) const = default;
};

/// A law for each `div`, and for each `mod` of a product, by an unknown in these formulas.
std::vector<DivisionLaw> division_laws_for(const lang::Terms& formulas);

}  // namespace couplet::smt
