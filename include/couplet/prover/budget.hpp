// How much work each kind of search may do. Nothing here is a time, so no machine finds more than another.
#pragma once

#include <array>
#include <cstddef>

namespace couplet::prover {

enum class Effort {
  Brief,   // for one try among many
  Quick,   // for search
  Glance,  // as Quick, for a goal that is expected to fail
  Full,
};

/// How many products of constraints are tried.
enum class Reach { Near, Middle, Far };

namespace budget {

struct ForGoal {
  /// Of the solver, for one answer.
  unsigned steps;
  /// How often it is asked about one leaf.
  int rounds;
  /// How many of those may lean on what merely happens to hold in a state.
  int ventures;
  Reach reach;
  /// The leaves of a whole argument, with those that fail.
  std::size_t leaves;
};

constexpr ForGoal at(Effort effort) {
  if (effort == Effort::Brief) return {100'000, 40, 3, Reach::Near, 120};
  return effort == Effort::Full ? ForGoal{4'000'000, 300, 40, Reach::Far, 900}
                                : ForGoal{400'000, 80, 8, Reach::Middle, 120};
}

/// A leaf that gets no answer takes far longer than most, so an argument may have only a few.
constexpr std::size_t unanswered_leaves = 10;
/// Of the solver, when it makes up instances.
constexpr unsigned thorough_steps = 200'000;

/// The rest count as `Prover::work` does, where a step of the solver is so many of ours.
constexpr std::size_t solver_step = 10;
constexpr std::size_t refutation = 20'000'000;
constexpr std::size_t failing_state = 20'000'000;

}  // namespace budget

}  // namespace couplet::prover
