// Goals with sums, powers or many products are argued in steps, each small enough for a solver. EasyCrypt is then
// given the same steps.
#pragma once

#include <variant>

#include "couplet/smt/chances.hpp"
#include "couplet/smt/series.hpp"
#include "couplet/smt/solver.hpp"

namespace couplet::smt {

struct Argument;

/// A step of an argument, which later steps may use.
struct Fact {
  Term formula;
  /// With no law, the formula is argued itself.
  std::variant<std::monostate, PowerLaw, SumLaw, ImageLaw, ChanceLaw> law = {};
  /// The argument for the formula, or for the premise of its law.
  std::vector<Argument> reason;
};

struct Argument {
  Validity validity = Validity::Unknown;
  /// What is shown, with functions and `let`s written out. It is `goal` under the variables and the premises.
  Term statement = {};
  /// In order: each variable, and each implication whose premise is assumed, conjunct by conjunct.
  Terms introduced = {};
  Term goal = {};
  std::vector<Fact> facts = {};
  /// If set, the goal is argued where this holds and where it does not.
  Term condition = {};
  /// Or else these equations rewrite it, one after the other, and the only case is what comes of that.
  Terms equations = {};
  std::vector<Argument> cases;
  /// Whether the goal follows because the hypotheses cannot all hold.
  bool absurd = false;
  /// Otherwise the solver proves it from these hypotheses and facts, and these laws of `mod`.
  Terms used = {};
  std::vector<ModuloLaw> laws = {};
  /// Products or quotients, the largest first, whose values do not matter to that.
  Terms opaque = {};
  /// In the first step only: the functions of which the argument knows just what its hypotheses say.
  std::vector<const lang::Function*> sealed = {};

  [[nodiscard]] bool valid() const { return validity == Validity::Valid; }
};

void for_each_step(const Argument& argument, const std::function<void(const Argument&)>& visit);
/// Every hypothesis and fact that a step uses.
lang::TermSet used_in(const Argument& argument);

/// The solver's answers, in the order asked. They lead to the same argument again, whatever version of Z3 is at
/// hand.
using Answers = std::vector<std::vector<int>>;

class Oracle {
 public:
  /// With `tracked`, each step names only the hypotheses that it needs.
  explicit Oracle(Solver& solver, bool tracked = false) : solver_(&solver), tracked_(tracked) {}
  /// Also trims each step, and makes sure that it holds with what is left.
  Oracle(Solver& solver, Answers& record) : solver_(&solver), record_(&record) {}
  /// Proves nothing: it only repeats.
  explicit Oracle(Answers recorded) : recorded_(std::move(recorded)) {}

  Answer ask(const Terms& hypotheses, const Term& goal, Effort effort);
  /// Whether other provers will have to follow the steps, which must then be smaller.
  [[nodiscard]] bool for_others() const { return solver_ == nullptr || record_ != nullptr; }

 private:
  Answer repeat(const Terms& hypotheses, const Term& goal);

  Solver* solver_ = nullptr;
  Answers* record_ = nullptr;
  Answers recorded_;
  std::size_t next_ = 0;
  bool tracked_ = false;
};

/// Calls that are not recursive, `let`s and tests on literals, worked out. The shapes of sums stay.
Term written_out(const Term& term);

/// The argument names the hypotheses as `written_out` gives them, each conjunct by itself.
Argument argue(const Terms& hypotheses, const Term& goal, Effort effort, Oracle& oracle);

}  // namespace couplet::smt
