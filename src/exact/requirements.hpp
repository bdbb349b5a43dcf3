// Conditions that values taken at random seldom meet, and that a solver cannot mend, but that say how to meet them.
#pragma once

#include <random>

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

class Requirements {
 public:
  Requirements(const lang::Clauses& conditions, const lang::Coupling& coupling);

  /// Gives new values to what those conditions are about, where they fail. Throws GaveUp.
  [[nodiscard]] Instance met_in(Instance instance, std::mt19937& random) const;
  /// The conditions, each without those parts.
  [[nodiscard]] const lang::Clauses& others() const { return others_; }

 private:
  struct Demand {
    /// An input, or an unknown constant.
    Term subject;
    Term formula;
  };
  bool take(const Term& formula, bool is_about_time);

  /// Lower bounds, as in `steps >= n * ln(n)`.
  std::vector<Demand> floors_;
  /// That an array is a permutation, or a value of a table.
  std::vector<Demand> arrays_;
  Terms inputs_;
  lang::Clauses others_;
};

}  // namespace couplet::exact
