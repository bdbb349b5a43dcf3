// Test runs of an approximate coupling, and the hints that they suggest.
#pragma once

#include "search.hpp"

namespace couplet::search {

/// A place where a run pays: one case of the map of a draw, or a pair of calls.
struct Toll {
  const lang::Statement* statement;
  std::size_t branch;
  /// What one step costs; no term if that is a ratio of masses.
  Term unit;
  /// On each instance, the most steps that were paid for at once; or the largest such ratio.
  std::map<const exact::Instance*, lang::Rational> worst = {};
};

/// The state of both programs, with the output that the coupling is for.
struct Reached {
  const exact::Instance* instance;
  exact::Values values;
  bool is_finite = true;
  /// How often each toll has been paid.
  std::vector<long> paid = {};
};

struct LedRuns {
  /// Whether every run that matters ended with the same output on both sides, at a finite cost.
  bool agree = true;
  /// The most by which one of those cost more than is claimed, with each shift at its worst.
  double excess = 0;
  std::vector<Toll> tolls = {};
  std::vector<std::pair<LoopPair, std::vector<Reached>>> loops = {};
  std::vector<Reached> ends = {};
  std::size_t steps = 0;
};

// led_runs.cpp
/// In the order of `Reached::values`.
Terms led_variables(const lang::Coupling& coupling);
/// It stops at the first run that disagrees; with `within`, also at the first that costs too much.
LedRuns run_led(const Problem& problem, const Hints& hints, const Alignment& product,
                const std::vector<exact::Instance>& instances, bool within);

// guess_shifts.cpp
/// The integers of the precondition that may say how far apart two inputs are.
Terms sensitivities_of(const lang::Coupling& coupling);
/// For each pair of draws with no hint, the ways to couple it. The first `plain` of them have no cases.
struct Shifts {
  std::vector<Choice> choices;
  std::size_t plain;
};
std::vector<Shifts> guess_shifts(const Problem& problem, const Hints& hints);

// fit_costs.cpp
/// Bounds on what these states have cost, each affine in at most one of `counters` for each toll.
Terms fit_costs(const Problem& problem, const LedRuns& runs, const std::vector<const Reached*>& states,
                const Terms& counters);
/// Whether those bound `exp(cost)`, and not the cost.
bool is_multiplied(const Problem& problem, const LedRuns& runs);
/// 0 where it cannot be worked out.
exact::Value value_in(const Term& term, const Reached& state, const exact::Layout& layout);

// guess_led_invariants.cpp
Candidates guess_led_invariants(const Problem& problem, const Hints& hints, const Alignment& product,
                                const LedRuns& runs);

}  // namespace couplet::search
