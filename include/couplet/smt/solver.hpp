// Is this formula valid? Valid, a state in which it may fail, or unknown.
#pragma once

#include <chrono>
#include <memory>

#include "couplet/smt/modulo.hpp"

namespace couplet::smt {

/// `Invalid` is certain without quantifiers, recursion, symbolic `mod`, sums and powers. With them it means that
/// every instance the solver tried holds in some state where the goal does not.
enum class Validity { Valid, Invalid, Unknown };

/// Effort is counted in the solver's steps, so that answers do not depend on the machine.
enum class Effort {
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

using Seconds = std::chrono::duration<double>;

/// Free variables and unknown constants are universally quantified. One thread uses a solver at a time.
class Solver {
 public:
  /// Once `time_limit` has passed, every answer is Unknown.
  explicit Solver(Seconds time_limit = Seconds(600));
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  Answer check(const Query& query);
  /// One step of an argument: sums and powers are unknown functions here.
  Answer check_directly(const Query& query);
  bool proves(const Terms& hypotheses, const Term& goal) { return check({hypotheses, goal}).valid(); }
  /// Which of `goals` follow. One failing state rules out many at a time.
  std::vector<bool> proves_each(const Terms& hypotheses, const Terms& goals);
  /// A short cut for many plain goals. False says nothing of any one of them.
  bool proves_at_once(const Terms& hypotheses, const Terms& goals);

  /// The steps spent so far.
  [[nodiscard]] std::size_t work() const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

std::string solver_version();

}  // namespace couplet::smt
