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

/// An error for the first function whose recursion on an integer may never end.
std::optional<Refusal> find_endless_recursion(const lang::Spec& spec, smt::Solver& solver);

using Scripts = std::set<std::string>;

struct Known {
  lang::Term formula;
  bool is_assumed = false;
  Scripts scripts = {};
};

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

  /// The lemmas with scripts from which a theorem follows; nothing if it has not entered. A theorem is known by its
  /// place. A lemma with a script enters as following from itself.
  [[nodiscard]] std::optional<Scripts> scripts_under(const Span& theorem) const;
  /// Whether it is proved outright.
  [[nodiscard]] bool has(const Span& theorem) const { return scripts_under(theorem) == Scripts(); }
  /// What a proof at this place may use: the assumptions, and the lemmas that have entered. With `of_runs`, also
  /// what is known of runs.
  [[nodiscard]] std::vector<Known> known_at(const Span& place, bool of_runs) const;

 private:
  std::optional<Refusal> add(const Span& theorem, bool of_runs, Scripts scripts, const logic::Arguments& arguments,
                             smt::Solver& solver,
                             const std::function<void(const kernel::Visitor&)>& for_each_obligation);

  const lang::Spec& spec_;
  mutable std::mutex mutex_;
  std::map<Span, Scripts> entered_;
};

}  // namespace couplet::theorems
