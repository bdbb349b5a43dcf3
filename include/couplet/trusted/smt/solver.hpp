// Whether a formula is valid, by linear arithmetic alone. Z3 is never shown a product of unknowns, so it counts all
// its steps, and its answers do not depend on the machine.
#pragma once

#include "couplet/trusted/logic/argument.hpp"

namespace couplet::smt {

using lang::Term;
using lang::Terms;

/// `Invalid` means only that there is a state in which the goal fails, if products, sums and powers are unknowns
/// and quantifiers have just the instances that were tried.
enum class Validity { Valid, Invalid, Unknown };

struct Manner {
  /// Of Z3's own, for one answer.
  unsigned steps = 0;
  /// Whether quantifiers are also instantiated from candidate models, and any two arrays compared cell by cell.
  /// Both flood the solver with instances, so they are a second resort.
  bool thorough = false;
  /// Whether a proof should say which hypotheses it used.
  bool tracked = false;
};

/// Free variables and unknown constants are universally quantified. One thread uses a solver at a time, for one
/// question at a time. A question throws OutOfTime once that thread's deadline has passed.
class Solver {
 public:
  Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Leaves its memory to the end of the process, which frees it much faster. It takes no more questions.
  void abandon();
  /// Those of the hypotheses from which an earlier question has proved the goal, if one has.
  [[nodiscard]] std::optional<Terms> recall(const logic::Sequent& sequent) const;
  /// The steps spent so far.
  [[nodiscard]] std::size_t work() const;

 private:
  friend class Question;
  struct Engine;
  std::unique_ptr<Engine> engine_;
};

/// It may be asked again with more hypotheses.
class Question {
 public:
  Question(Solver& solver, const logic::Sequent& sequent, const Manner& manner);
  Question(const Question&) = delete;
  Question& operator=(const Question&) = delete;
  ~Question();

  void assume(const Terms& hypotheses);
  Validity ask();
  /// After `Invalid`: its value in that state; no term if it has none that can be written down.
  Term value(const Term& term);
  /// After `Valid`: the hypotheses that the proof used, in the order given.
  [[nodiscard]] const Terms& used() const { return used_; }

 private:
  void state(const Terms& formulas, const std::function<void()>& add);

  struct State;
  Solver::Engine& engine_;
  std::unique_ptr<State> state_;
  logic::Sequent sequent_;
  Manner manner_;
  Terms used_;
};

}  // namespace couplet::smt
