// Finds an argument for each obligation of a proof, or says which have none. The kernel checks them afterwards.
#pragma once

#include "couplet/prover/prover.hpp"
#include "couplet/surface/steps.hpp"
#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::derive {

struct Failure {
  kernel::Blame blame;
  /// Whether the solver gave up, and proposed no failing state.
  bool undecided = false;
  /// What was to be shown; no formula if a step does not fit at all.
  lang::Term formula = {};
  lang::Terms hypotheses = {};
  /// The values that the solver proposed. They may break nothing: it tries only some instances of a quantifier, and
  /// takes sums, powers and products for unknowns.
  lang::Bindings proposed = {};
  /// Whether it is a part of a proof that the user wrote.
  bool is_step = false;
};
using Failures = std::vector<Failure>;

class Discharger {
 public:
  /// `facts` are the assumptions and proved lemmas. It stops after `enough` failures.
  Discharger(prover::Prover& prover, lang::Terms facts, std::size_t enough)
      : prover_(prover), facts_(std::move(facts)), enough_(std::max<std::size_t>(enough, 1)) {}

  void discharge(const lang::Terms& hypotheses, const kernel::Obligations& obligations);
  /// Follows a written proof.
  void discharge(const lang::Terms& hypotheses, const kernel::Obligation& obligation, const lang::Proof& proof);
  /// From now on, an obligation that one of its `show`s fits is proved by that.
  void heed(const lang::Coupling& coupling) { coupling_ = &coupling; }

  Failures failures;
  logic::Arguments arguments;
  /// The places of the `show`s that fitted.
  std::set<Span> shown;

 private:
  void search(const lang::Terms& hypotheses, const kernel::Obligation& obligation);

  const lang::Coupling* coupling_ = nullptr;
  prover::Prover& prover_;
  lang::Terms facts_;
  std::size_t enough_;
};

/// A justification, with what the prover made of its obligations.
struct Checked {
  /// Throws Misapplied.
  Checked(const lang::Coupling& coupling, kernel::Justification proposed, Discharger discharger);

  [[nodiscard]] bool proved() const { return failures.empty(); }

  kernel::Justification justification;
  Failures failures;
  logic::Arguments arguments;
  std::set<Span> shown;
};

/// The first `show` of a theorem that fits an obligation, or null.
const lang::ShowHint* show_for(const lang::Coupling& coupling, const kernel::Blame& blame);

}  // namespace couplet::derive
