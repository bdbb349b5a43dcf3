// The state in which the solver thinks an obligation fails, as a reason for the user. None of this can prove
// anything.
#pragma once

#include "couplet/kernel/proof.hpp"

namespace couplet::kernel {

/// The terms whose values explain why an obligation fails.
class FailingState {
 public:
  FailingState(const Terms& hypotheses, const Obligation& obligation);

  /// What to ask the solver for.
  [[nodiscard]] Terms probes() const;
  /// Given the values of those, whether what would be shown contradicts the facts. The solver only tries some
  /// instances of a quantifier, so it can report such a state.
  [[nodiscard]] bool breaks(const Terms& facts, const Terms& values, smt::Solver& solver) const;
  /// The exhibits and the state, in the user's names.
  [[nodiscard]] std::vector<std::string> details(const Terms& values) const;

 private:
  const Blame& blame_;
  /// The variables, the constants and the values of unknown functions.
  Terms state_;
};

/// A formula with its leading `forall`s at some values: numbers at the landmarks, and other types at a few.
Terms instances_of(const Term& formula, const Terms& landmarks, std::size_t inner_landmarks);

}  // namespace couplet::kernel
