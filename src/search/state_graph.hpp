// All the states that a program with few of them can reach.
#pragma once

#include "machine.hpp"

namespace couplet::search {

/// A sum of multiples of terms, one of which may be 1. They stay in the order in which they came.
struct Form {
  std::vector<std::pair<Term, Rational>> parts = {};

  static Form of(const Term& number);
  void add(const Form& other, const Rational& factor = 1);
  [[nodiscard]] Rational factor_of(const Term& term) const;
};

struct StateGraph {
  struct Edge {
    std::size_t to;
    Rational chance;
    /// What is added to each tally.
    std::vector<Form> added;
  };
  struct State {
    /// Past the machine's last for the end.
    std::size_t stop;
    /// Of the variables that the stop keeps. Where the loop does not run, they may read inputs that never change.
    Terms values;
    bool runs = false;
    std::vector<Edge> edges = {};
  };

  /// What the states are told apart for.
  Terms measured;
  /// The variables that are only ever added to, which no state keeps.
  Terms tallies;
  /// Those that are only compared with numbers in the end, with the value that stands for all larger ones too.
  lang::Bindings caps;
  /// For each stop, and then for the end.
  std::vector<Terms> kept;
  std::vector<State> states;

  /// A term in a state, worked out as far as it can be.
  [[nodiscard]] Term at(const State& state, const Term& term) const;
};

/// Nothing if there are more than `most` states, or a weight or a test is not a number.
std::optional<StateGraph> explore(const Problem& problem, const Machine& machine, const Terms& measured,
                                  std::size_t most);

/// The hints, with all that the chain needs for the claim as `problem` restates it. Nothing if that form has no
/// proof.
std::optional<Setup> solve_chain(const Problem& problem, const Machine& machine,
                                 const std::vector<StateGraph>& graphs);

}  // namespace couplet::search
