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
  /// For one try at a whole argument, as `Prover::work` counts.
  std::size_t work;
};

constexpr ForGoal at(Effort effort) {
  if (effort == Effort::Brief) return {300'000, 40, 3, Reach::Near, 1'000'000};
  return effort == Effort::Full ? ForGoal{10'000'000, 300, 40, Reach::Far, 30'000'000}
                                : ForGoal{1'200'000, 80, 8, Reach::Middle, 6'000'000};
}

/// A leaf that gets no answer takes far longer than most, so an argument may have only a few.
constexpr std::size_t unanswered_leaves = 10;
/// Of the solver, when it makes up instances.
constexpr unsigned thorough_steps = 200'000;

/// For cases that are tried before the facts which they may need.
constexpr std::size_t early_cases = 3'000'000;

/// A step of the solver is so many of ours.
constexpr std::size_t solver_step = 2;
constexpr std::size_t refutation = 15'000'000;
constexpr std::size_t failing_state = 15'000'000;
/// For a lemma of the library that would close a failed obligation.
constexpr std::size_t suggestion = 10'000'000;

}  // namespace budget

}  // namespace couplet::prover
