// Finds arguments. Nothing here is trusted: what it finds counts only once the kernel has checked it. Every limit
// here counts work, so the same question always has the same answer.
#pragma once

#include "couplet/prover/budget.hpp"
#include "couplet/surface/steps.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/smt/solver.hpp"

namespace couplet::prover {

using lang::Term;
using lang::Terms;
using smt::Validity;

struct Query {
  Terms hypotheses;
  Term goal;
  /// Terms whose values are wanted if the goal fails.
  Terms show = {};
  Effort effort = Effort::Quick;
  /// Whether it is to have an argument, even if one leaf would do.
  bool numeric = false;
};

struct Answer {
  /// `Invalid` is certain only for a linear formula with no quantifier and no recursion.
  Validity validity = Validity::Unknown;
  /// One for each of `show` if invalid; no term where the value cannot be written down.
  Terms values = {};
  /// Null if the goal is one leaf as it stands, and needs no lemma.
  logic::Arguments::Entry argued = {};

  [[nodiscard]] bool valid() const { return validity == Validity::Valid; }
};

/// A part of a written proof for which no argument was found.
struct Gap {
  /// A goal with no steps; a `have`; a `take`; what is left after the steps; that a mean exists.
  enum class Kind { Whole, Step, Witness, Rest, Existence };
  Kind kind;
  Span span;
  Term goal;
  /// What the proof itself has assumed there.
  Terms assumed;
  Validity validity = Validity::Unknown;
};

struct Followed {
  /// Null if there are gaps.
  logic::Arguments::Entry argued;
  std::vector<Gap> gaps;
};

/// The steps of this thread and of a solver so far.
inline std::size_t work_of(const smt::Solver& solver) { return work_done() + budget::solver_step * solver.work(); }

/// Such as "Z3 4.8.12".
std::string solver_version();

class Leaves;

/// Free variables and unknown constants are universally quantified. One thread uses a prover at a time.
class Prover {
 public:
  Prover();
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// Tells it which hypotheses are lemmas. A goal is also tried without those, so that they never lose a proof.
  void know_lemma(const Term& lemma) { lemmas_.insert(lemma); }
  /// Makes it see that each leaf holds with just what it names, as it must for another solver to follow it.
  void write_for_others();

  Answer check(const Query& query);
  /// Follows a written proof. It sees the theorems that it names, in the place of any lemmas among `seen`.
  Followed follow(const Terms& seen, const Term& goal, const lang::Proof& proof, Effort effort);
  /// As one leaf, with no law of sums or chances.
  Answer check_directly(const Query& query);
  bool proves(const Terms& hypotheses, const Term& goal) { return check({hypotheses, goal}).valid(); }
  /// Whether it finds a proof that the kernel then accepts.
  bool is_certain(const Terms& hypotheses, const Term& goal);
  /// Which of `goals` follow. One failing state rules out many at a time.
  std::vector<bool> proves_each(const Terms& hypotheses, const Terms& goals, Effort effort = Effort::Quick);
  /// A short cut for many goals that need no argument. It says nothing of those that it leaves out.
  lang::TermSet proved_at_once(const Terms& hypotheses, const Terms& goals);

  [[nodiscard]] std::size_t work() const { return work_of(solver_); }
  /// It remembers what it has proved, so the kernel need not have it prove that again.
  smt::Solver& solver() { return solver_; }

 private:
  [[nodiscard]] Terms without_lemmas(const Terms& hypotheses) const;
  Answer check_with(const Terms& hypotheses, const Query& query, bool has_lemmas);

  smt::Solver solver_;
  std::unique_ptr<Leaves> leaves_;
  lang::TermSet lemmas_;
  logic::Arguments found_;
  lang::TermSet given_up_;
};

}  // namespace couplet::prover
