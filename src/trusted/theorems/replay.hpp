// The checker of arguments. It searches for nothing.
#pragma once

#include "couplet/trusted/kernel/definitions.hpp"
#include "couplet/trusted/smt/solver.hpp"

namespace couplet::theorems {

/// Its members throw Misapplied at a function that is not admitted, and IllTyped at a step that does not fit.
class Replayer {
 public:
  explicit Replayer(smt::Solver& solver) : solver_(solver) {}

  void admit(const logic::Sequent& sequent);
  smt::Validity leaf(const logic::Sequent& sequent, bool thorough);
  /// Whether the lemma's goal follows from its premises.
  smt::Validity lemma(const logic::Argued& argued);

 private:
  smt::Validity follow(logic::Sequent sequent, const logic::Argument& argument);

  smt::Solver& solver_;
  kernel::Definitions definitions_;
  lang::TermSet admitted_;
};

}  // namespace couplet::theorems
