// The first-order goals at the leaves of a proof.
#pragma once

#include "couplet/trusted/kernel/potentials.hpp"

#include "arguments.hpp"

namespace couplet::emitter {

/// Closes first-order goals in the proof of one theorem.
class GoalWriter {
 public:
  GoalWriter(Emitter& emitter, std::string theorem, const Span& span);
  GoalWriter(Emitter& emitter, const lang::Coupling& coupling);

  [[nodiscard]] Origin origin(const Span& span, const kernel::Obligations& obligations = {}) const;
  /// `smt(...)`, naming the user's facts, the laws of the operators in `terms`, and `more`.
  [[nodiscard]] std::string smt(const Terms& terms, const std::vector<std::string>& more = {}) const;

  /// The kernel's variable for a sample, and the variables of the program that it goes into.
  struct Sample {
    Term value;
    Terms targets;
  };

  struct Goal {
    Terms pre = {};
    kernel::Obligations obligations = {};
    /// The logical variables that are in the context already.
    Terms bound = {};
    /// The tactic that leaves `forall &1 &2, pre => ...`; empty where there are no memories.
    std::string opener = {};
    /// Lemmas about the distributions in the goal.
    std::vector<std::string> lemmas = {};
    /// If the goal is what `rnd` leaves: the sample of its last part, and then that of the parts before, if any.
    std::vector<Sample> samples = {};

    /// The precondition, and the formulas of the obligations.
    [[nodiscard]] Terms terms() const;
    [[nodiscard]] Terms program_variables() const;
  };

  /// The fields of `rules/enter`, which leaves the precondition in the context as `pre`. Makes `printer` fit for
  /// that context.
  Fields opening(const Goal& goal, Printer& printer) const;

  /// One call of the solvers if the goal is easy, and otherwise one for each obligation first.
  Script close(const Goal& goal, Printer printer, const Origin& where);
  /// The lemma that proves an obligation about numbers. It is stated once, among the theorem's helpers.
  StepLemma step_for(const Terms& hypotheses, const kernel::Obligation& obligation);
  /// The argument for an obligation, as it is stored; or null.
  [[nodiscard]] logic::Arguments::Entry argued(const Terms& hypotheses, const Term& formula) const {
    return argument_for(hypotheses, formula).argued;
  }
  /// A `have` for each obligation that is better proved by itself.
  Script singled_out(const Goal& goal, const Printer& printer, const Origin& where);

 private:
  /// A part of an obligation that is proved by itself.
  struct Single {
    Term formula;
    Origin origin;
    std::optional<StepLemma> lemma = {};
    /// Whether the provers must be told that each list is empty or has a head.
    bool by_cases = false;
    /// The lists of which they must be told so in any case.
    Terms lists = {};
  };

  [[nodiscard]] Terms generalized(const Goal& goal) const;
  [[nodiscard]] bool needs_own_step(const Goal& goal, const kernel::Obligation& obligation) const;
  /// With the variables that its lasting names stand for.
  struct Found {
    logic::Arguments::Entry argued;
    lang::Bindings variables;
  };
  [[nodiscard]] Found argument_for(const Terms& hypotheses, const Term& formula) const;
  StepLemma state(const Terms& hypotheses, const kernel::Obligation& obligation, const Found& found);
  /// The other obligations are added to `left_over`.
  std::vector<Single> singles_of(const Goal& goal, const Origin& where, kernel::Obligations& left_over);
  /// Quantifies `leading` first. With no `name`, the fact is left on the goal as a premise.
  Script have(const Goal& goal, const Single& single, Printer printer, const Terms& leading = {},
              const std::string& name = {});
  Script by_sample(const Goal& goal, std::vector<Single> singles, const Printer& printer, Fields& fields);

  Emitter& emitter_;
  std::string theorem_;
  /// Those that a proof sees without naming them.
  std::vector<const lang::Fact*> seen_;
  std::vector<const lang::Fact*> earlier_;
  Terms facts_;
  bool detailed_;
  std::unordered_map<Term, StepLemma> steps_;
  bool large_memories_ = false;
  /// An equation for a cost holds quotients of cases. The provers may fail to find even that among the hypotheses.
  bool has_costs_ = false;
  /// Among many general facts the provers get lost in the cases of lists, so such a goal is given only what it
  /// uses.
  bool is_crowded_ = false;
};

}  // namespace couplet::emitter
