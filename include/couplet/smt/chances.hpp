// The laws of an unknown distribution. Its type may have any number of values.
#pragma once

#include <array>

#include "couplet/lang/distribution.hpp"

namespace couplet::smt {

/// A mass is between 0 and 1, and those of a finite type sum to 1.
lang::Term law_of_masses(const lang::Term& mass);

/// If no sample is in more of the first two events than of the last two, then their chances add up to no more.
struct ChanceLaw {
  lang::Distribution distribution;
  /// Each is a chance or a mass under that distribution, or the number 0 or 1.
  std::array<lang::Term, 4> chances;

  [[nodiscard]] lang::Terms events(const lang::Term& sample) const;
  [[nodiscard]] lang::Term premise() const;
  [[nodiscard]] lang::Term conclusion() const;
};

}  // namespace couplet::smt
