// The rounds of a counting loop as a Markov chain: where it settles, and how soon.
#pragma once

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {

struct Mixing {
  /// The variables that make a state, as a tuple.
  Term state;
  /// How many states the instance can reach, in any number of rounds.
  std::size_t reached = 0;
  /// How many sets of those are never left. Each has a stationary distribution of its own.
  std::size_t closed_classes = 0;
  /// These two are known if there is one such set.
  Masses stationary = {};
  std::size_t period = 0;
  /// The least number of rounds after which the chain is near enough from each state, if the period is 1.
  std::optional<std::size_t> rounds = {};
};

/// `nearness` is a closed real. Throws InputError unless the program has one loop, which counts rounds that do not
/// read the counter; and GaveUp past a limit.
Mixing mixing_of(const lang::Program& program, const Instance& instance, const Term& nearness, const Limits& limits,
                 prover::Prover& solver);

}  // namespace couplet::exact
