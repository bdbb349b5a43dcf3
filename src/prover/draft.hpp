// An argument that is being put together from a written proof, step by step.
#pragma once

#include "couplet/surface/steps.hpp"

#include "arguer.hpp"

namespace couplet::prover {

/// A `forall` that is known, and whose instances are looked for.
struct General {
  /// As it was written, with its calls; and as it is known.
  Term written;
  Term known;
};

/// What a step sees, of all that is known.
struct Sight {
  Terms hypotheses = {};
  std::vector<General> generals = {};
  /// The terms as they were written, among which instances are looked for.
  Terms written = {};
  /// The premises, the conditions and what witnesses satisfy: all else follows from these.
  Terms assumed = {};
  Terms witnesses = {};
  /// The quantified formulas that are known to be false, as they were written.
  Terms denied = {};
  /// The hypotheses that earlier steps have shown; those that this proof's own items give; and whether it has items
  /// and no steps.
  Terms shown = {};
  Terms named = {};
  bool has_items = false;
};

/// A copy can be tried, and dropped if it leads nowhere.
class Draft {
 public:
  Draft(Leaves& leaves, logic::Sequent sequent, Effort effort)
      : leaves_(&leaves), sequent_(std::move(sequent)), effort_(effort) {}

  [[nodiscard]] const Term& goal() const { return sequent_.goal; }
  [[nodiscard]] bool knows(const Term& formula) const { return contains(sequent_.hypotheses, formula); }
  /// A draft with no steps for another goal, from all that is known here.
  [[nodiscard]] Draft aside(const Term& goal) const;

  // draft.cpp
  /// Takes a step, and returns what it makes known.
  Terms take(logic::Step step, bool is_seen = true);
  void see(const Term& written);
  void introduce_all();
  /// Takes the first case. Its draft is to be finished, and then given to `after_case`.
  [[nodiscard]] Draft in_case(const Term& condition) const;
  void after_case(const Term& condition, const Draft& first);
  /// Without the steps that nothing uses, but for those that were written.
  [[nodiscard]] Found finished() const;

  // closing.cpp
  /// Looks for the rest of the argument.
  Validity close();

  Sight sight;

 private:
  struct Taken {
    logic::Step step;
    Terms gives;
  };

  [[nodiscard]] Terms formulas() const { return joined({goal()}, sight.hypotheses); }
  [[nodiscard]] Draft briefly() const;
  /// Goes on as a copy does, if `attempt` succeeds on that.
  bool try_to(const std::function<bool(Draft&)>& attempt);
  bool cut(const Term& formula);
  bool use(const logic::Law& law);

  // closing.cpp
  /// With or without the `forall`s that are known.
  bool ask(Effort effort, bool with_generals);
  /// As one leaf, which the instances of a step's own items often make it.
  bool ask_plainly();
  /// Earlier steps that a step does not need can keep the search from what it does.
  bool ask_afresh(Effort effort);
  void discharge_premises();
  bool by_choices();
  bool by_parts();
  void add_instances();
  void name_witnesses();
  void add_examples();
  void turn_denials();
  bool by_terms();
  bool by_witnesses();
  void add_signs(const Term& sum);

  // runs.cpp
  struct Run;
  /// A function of the output, with the number that is its mean.
  struct Combined {
    Term value;
    Term mean;
  };
  bool about_runs();
  [[nodiscard]] Terms expansions(const Term& mean) const;
  [[nodiscard]] Terms means_on(const Run& run, const Terms& terms) const;
  std::optional<Combined> combine(const Run& run, const Term& number);
  std::optional<Combined> combine_sum(const Run& run, const Term& sum);
  bool use_almost_surely(const Run& run, const char* law, const Term& first, const Term& second);
  bool add_linear(const Term& comparison);
  bool add_existence(const Term& mean, const Terms& candidates);
  void add_comparisons(const Run& run);

  Leaves* leaves_;
  logic::Sequent sequent_;
  Effort effort_;
  std::vector<Taken> taken_;
  Validity validity_ = Validity::Unknown;
  /// How many tactics this goal lies within.
  int depth_ = 0;
};

/// A chance or a mean as a linear formula in simpler ones: an equation, or bounds.
Terms expansions_of(const Term& mean);

}  // namespace couplet::prover
