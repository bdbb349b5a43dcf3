// What is proved of one spec. A theorem enters only with a proof that has been checked here, and that names no
// theorem but those which have entered before.
#pragma once

#include "couplet/trusted/kernel/justification.hpp"
#include "couplet/trusted/smt/solver.hpp"

namespace couplet::theorems {

/// Why a proof is not taken.
struct Refusal {
  kernel::Blame blame;
  /// Whether the solver gave up on a leaf, which says nothing against the proof.
  bool undecided = false;
};

/// Whether the goal follows, by one of these arguments or else as one leaf.
bool follows(const logic::Sequent& sequent, const logic::Arguments& arguments, smt::Solver& solver);

/// Several threads may prove theorems at once, each with a solver of its own.
class Environment {
 public:
  explicit Environment(const lang::Spec& spec) : spec_(spec) {}

  /// These add the theorem, or say why not. An obligation with no argument must be one leaf, which uses no lemma.
  [[nodiscard]] std::optional<Refusal> prove(const lang::Fact& lemma, const logic::Arguments& arguments,
                                             smt::Solver& solver);
  [[nodiscard]] std::optional<Refusal> prove(const lang::Coupling& coupling,
                                             const kernel::Justification& justification,
                                             const logic::Arguments& arguments, smt::Solver& solver);
  /// For an editor alone: a theorem that an earlier environment took, and of which no word has changed since.
  void recall(const Span& theorem);

  /// A theorem is known by its place.
  [[nodiscard]] bool has(const Span& theorem) const;
  /// The assumptions, and unless `only_assumed` the proved lemmas, that a proof at this place may use.
  [[nodiscard]] lang::Terms facts_at(const Span& place, bool only_assumed = false) const;

 private:
  std::optional<Refusal> add(const Span& theorem, const logic::Arguments& arguments, smt::Solver& solver,
                             const std::function<void(const kernel::Visitor&)>& for_each_obligation);

  const lang::Spec& spec_;
  mutable std::mutex mutex_;
  std::set<Span> proved_;
};

}  // namespace couplet::theorems
