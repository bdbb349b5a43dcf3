// Is this formula valid? Valid, a state in which it may fail, or unknown.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>

#include "couplet/smt/modulo.hpp"
#include "couplet/support/deadline.hpp"

namespace couplet::smt {

/// `Invalid` is certain without quantifiers, recursion, symbolic `mod`, sums and powers. With them it means that
/// every instance the solver tried holds in some state where the goal does not.
enum class Validity { Valid, Invalid, Unknown };

/// Effort is counted in the solver's steps, so that answers do not depend on the machine.
enum class Effort {
  Linear,  // as Brief, with each monomial an unknown of its own; only `Valid` means anything
  Brief,   // for one try among many, at products of unknowns
  Quick,   // for search
  Glance,  // for a goal that is expected to fail: as Quick, with a second try at arithmetic
  Full,    // with a second try at quantifiers and arrays too
};

struct Query {
  Terms hypotheses;
  Term goal;
  /// Terms whose values are wanted if the goal fails.
  Terms show = {};
  Effort effort = Effort::Quick;
  /// Whether the goal compares numbers that are hard enough to be argued in steps, even with no sum or power.
  bool numeric = false;
  /// Whether the answer should say which hypotheses a proof used.
  bool tracked = false;
  /// Whether only this solver has to find the proof. If EasyCrypt's provers must too, it keeps to their methods.
  bool for_us = false;
};

struct Answer {
  Validity validity = Validity::Unknown;
  /// One for each of `show` if invalid; no term where the value cannot be written down.
  Terms values = {};
  /// If valid, the laws of `mod` that the proof used.
  std::vector<ModuloLaw> laws = {};
  Terms used = {};

  [[nodiscard]] bool valid() const { return validity == Validity::Valid; }
};

/// Free variables and unknown constants are universally quantified. One thread uses a solver at a time.
/// A query throws OutOfTime once that thread's deadline has passed.
class Solver {
 public:
  Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Leaves its memory to the end of the process, which frees it much faster. It takes no more queries.
  void abandon();

  Answer check(const Query& query);
  /// One step of an argument: sums and powers are unknown functions here.
  Answer check_directly(const Query& query);
  bool proves(const Terms& hypotheses, const Term& goal) { return check({hypotheses, goal}).valid(); }
  /// Which of `goals` follow. One failing state rules out many at a time.
  std::vector<bool> proves_each(const Terms& hypotheses, const Terms& goals, Effort effort = Effort::Quick);
  /// A short cut for many plain goals. It says nothing of those that it leaves out.
  lang::TermSet proved_at_once(const Terms& hypotheses, const Terms& goals);

  /// The steps spent so far.
  std::size_t work();
  /// Those of the hypotheses from which a query `for_us` has proved this goal, if one has.
  [[nodiscard]] std::optional<Terms> recall(const Terms& hypotheses, const Term& goal) const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;

  std::unordered_multimap<Term, Terms> proved_;
  std::size_t last_work_ = 0;
  std::size_t work_left_behind_ = 0;
};

std::string solver_version();

}  // namespace couplet::smt
