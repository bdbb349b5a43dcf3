// The program of a claim as a Markov chain on its stops, for the searches that solve for a potential.
#pragma once

#include "couplet/trusted/kernel/potentials.hpp"

#include "linear.hpp"
#include "search.hpp"

namespace couplet::search {

/// A chance or a mean with the bound that is claimed of it, or else the number of rounds.
struct Goal {
  Term value;
  /// No term for the number of rounds, which any potential may bound.
  Term bound = {};
  Op relation = Op::AtMost;
  bool is_signed = false;
  /// As the claim writes it.
  std::string name = {};

  [[nodiscard]] bool counts_rounds() const { return !bound; }
};

/// One for each limit and law of a claim, as its rule has restated it.
std::vector<Goal> goals_of(const lang::Coupling& claim);

/// A potential for each stop but the start.
using Solution = Terms;

class Machine {
 public:
  struct Stop {
    /// Null for the start, whose guard is false.
    const lang::Statement* loop = nullptr;
    /// The same loop in the program itself.
    const lang::Statement* source = nullptr;
    Term guard = {};
    kernel::Future after = {};
    kernel::Runs round = {};
    kernel::Runs exit = {};
    /// The variables whose values may matter from here on.
    Terms live = {};

    /// Whether no loop is met once it is left.
    [[nodiscard]] bool is_last() const { return after.loop == nullptr && !has_loop(after.code); }
    [[nodiscard]] LoopPair label() const { return {source->label, {}}; }
  };

  /// Throws InputError past a limit.
  explicit Machine(const lang::Coupling& coupling);

  /// For the end, the number of stops.
  [[nodiscard]] std::size_t number_of(const kernel::Runs& end) const;
  /// With these potentials, and `known` at each stop.
  [[nodiscard]] kernel::Calculus calculus(const Goal& goal, const Solution& potentials,
                                          const std::vector<Terms>& known = {}) const;
  /// The mean of what is measured, from where a last loop is left.
  [[nodiscard]] Term following(const Stop& stop, const Goal& goal) const;
  [[nodiscard]] bool is_written(const Term& variable) const { return contains(written_, variable); }
  /// Calls `visit` on each part of the runs from a stop.
  static void for_each_part(const Stop& stop, const std::function<void(const kernel::Runs&)>& visit);

  const lang::Coupling& claim;
  /// The start comes first.
  std::vector<Stop> stops;

 private:
  void find_live();

  kernel::Passage whole_;
  Terms written_;
};

/// A sum of multiples of some terms, written as a person would.
Term weighted_sum(const std::vector<std::pair<Term, Rational>>& parts);

}  // namespace couplet::search
