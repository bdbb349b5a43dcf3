// One leaf. Whenever the solver finds a state in which it fails, it is given laws that this state breaks.
#pragma once

#include "couplet/prover/prover.hpp"

namespace couplet::prover {

class Leaves {
 public:
  struct Outcome {
    Validity validity = Validity::Unknown;
    /// If valid: the laws that it needs, each of which has no premise; and the leaf, which uses them.
    std::vector<logic::Law> laws = {};
    logic::step::Leaf leaf = {};
    /// If invalid: the values that were asked for.
    Terms values = {};
    /// If invalid: whether each product has its true value in that state.
    bool is_exact = true;

    [[nodiscard]] bool valid() const { return validity == Validity::Valid; }
  };

  explicit Leaves(smt::Solver& solver) : solver_(solver) {}

  [[nodiscard]] std::size_t work() const { return work_of(solver_); }
  /// With no laws, and with no word on which hypotheses were needed.
  Outcome ask_once(const logic::Sequent& sequent, Effort effort, const Terms& show = {});
  Outcome prove(const logic::Sequent& sequent, Effort effort, const Terms& show = {});

  /// A hypothesis that a proof did not use may still have led the solver to an instance. With this set, such a
  /// leaf is asked again without it.
  bool confirms = false;

 private:
  Outcome refine(const logic::Sequent& sequent, Effort effort, const Terms& show);

  smt::Solver& solver_;
  /// Each proof by its goal, with the hypotheses that it needs.
  std::unordered_map<Term, std::vector<std::pair<Terms, Outcome>>> proved_;
};

/// Whether there is an `exp`, an `ln`, a `sqrt`, a factorial or a recursion on an integer.
bool involves_functions(const Terms& formulas);
/// Whether a second try, with instances that are written out or made up, could do better than the first.
bool may_need_instances(const Terms& formulas);

}  // namespace couplet::prover
