#include "chain.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "couplet/trusted/base/limits.hpp"

namespace couplet::exact {
namespace {

/// The states that can be reached from one, nearest first, and the fewest rounds that it takes to each.
struct Reach {
  Reach(const Chain& chain, std::size_t start) : states{start}, rounds(chain.size(), chain.size()) {
    rounds[start] = 0;
    for (std::size_t done = 0; done < states.size(); ++done) {
      const std::size_t from = states[done];
      tick(chain[from].size());
      for (const auto& entry : chain[from]) {
        if (has(entry.first)) continue;
        rounds[states.emplace_back(entry.first)] = rounds[from] + 1;
      }
    }
  }
  [[nodiscard]] bool has(std::size_t state) const { return rounds[state] < rounds.size(); }

  Class states;
  std::vector<std::size_t> rounds;
};

Row after_a_round(const Chain& chain, const Row& masses, Evaluator& budget) {
  Row next;
  for (const auto& [from, mass] : masses) {
    for (const auto& [to, chance] : chain[from])
      budget.spend(mpz_size((next[to] += mass * chance).get_den_mpz_t()));
  }
  return next;
}

/// The weights that detailed balance asks for along a tree of moves, or equal ones where a move has no way back.
Row balanced_weights(const Chain& chain, const Class& closed) {
  Row weights = {{closed[0], 1}};
  for (const std::size_t from : Reach(chain, closed[0]).states) {
    for (const auto& [to, chance] : chain[from]) {
      const auto back = chain[to].find(from);
      if (weights.contains(to)) continue;
      weights[to] = back == chain[to].end() ? weights[from] : Rational(weights[from] * chance / back->second);
    }
  }
  return weights;
}

/// Removes one state after another, and watches the chain only on the rest. What flows into a state then flows out.
Row eliminated_weights(Chain chain, const Class& closed, Evaluator& budget) {
  std::map<std::size_t, Row> inflows;
  for (std::size_t count = closed.size() - 1; count > 0; --count) {
    const std::size_t removed = closed[count];
    Row& row = chain[removed];
    const Rational leaves = 1 - row[removed];
    row.erase(removed);
    for (const std::size_t from : slice(closed, 0, count)) {
      const auto move = chain[from].extract(removed);
      if (!move) continue;
      const Rational& share = inflows[removed][from] = move.mapped() / leaves;
      for (const auto& [to, chance] : row)
        budget.spend(mpz_size((chain[from][to] += share * chance).get_den_mpz_t()));
    }
  }
  Row weights = {{closed[0], 1}};
  for (const std::size_t state : without_first(closed, 1)) {
    for (const auto& [from, share] : inflows[state]) weights[state] += weights.at(from) * share;
  }
  return weights;
}

/// The chain's law from one state. It is followed in floating point, and exactly only where that leaves a doubt.
class Walk {
 public:
  Walk(const Chain& chain, const Row& limit, Evaluator& budget)
      : chain_(chain), limit_(limit), budget_(budget), rough_limit_(chain.size()) {
    for (std::size_t from = 0; from < chain.size(); ++from) {
      for (const auto& [to, chance] : chain[from]) moves_.push_back({from, to, chance.get_d()});
    }
    for (const auto& [state, mass] : limit) rough_limit_[state] = mass.get_d();
  }

  void start_at(std::size_t state) {
    rough_.assign(chain_.size(), 0);
    rough_[state] = 1;
    exact_ = {{state, 1}};
    rough_rounds_ = exact_rounds_ = 0;
  }

  /// `rounds` never falls between two starts.
  bool is_near_after(std::size_t rounds, const Value& nearness) {
    for (; rough_rounds_ < rounds; ++rough_rounds_) advance();
    double distance = 0;
    for (std::size_t i = 0; i < rough_.size(); ++i) distance += std::abs(rough_[i] - rough_limit_[i]) / 2;
    // A round adds at most one rounding for each state to the error in a mass, relative to that mass.
    const double doubt = 4 * std::numeric_limits<double>::epsilon() * static_cast<double>(rounds + 2) *
                         static_cast<double>(rough_.size() + 2);
    if (const double gap = distance - nearness.nearly().get_d(); std::abs(gap) > doubt) return gap < 0;

    for (; exact_rounds_ < rounds; ++exact_rounds_) exact_ = after_a_round(chain_, exact_, budget_);
    Rational apart = 1;
    for (const auto& [state, mass] : exact_) {
      if (limit_.contains(state)) apart -= std::min(mass, limit_.at(state));
    }
    return !is_below(nearness, Value(apart));
  }

 private:
  struct Move {
    std::size_t from;
    std::size_t to;
    double chance;
  };

  void advance() {
    tick(moves_.size());
    std::vector<double> next(rough_.size());
    for (const auto& [from, to, chance] : moves_) next[to] += rough_[from] * chance;
    rough_ = std::move(next);
  }

  const Chain& chain_;
  const Row& limit_;
  Evaluator& budget_;
  std::vector<Move> moves_;
  std::vector<double> rough_limit_;
  std::vector<double> rough_;
  Row exact_;
  std::size_t rough_rounds_ = 0;
  std::size_t exact_rounds_ = 0;
};

}  // namespace

std::vector<Class> closed_classes_of(const Chain& chain) {
  std::vector<Reach> reaches;
  reaches.reserve(chain.size());
  for (std::size_t state = 0; state < chain.size(); ++state) reaches.emplace_back(chain, state);
  std::vector<Class> classes;
  for (std::size_t state = 0; state < chain.size(); ++state) {
    // A class is listed at its first state.
    const auto leads_back = [&](std::size_t other) { return other >= state && reaches[other].has(state); };
    if (std::ranges::all_of(reaches[state].states, leads_back)) classes.push_back(reaches[state].states);
  }
  return classes;
}

std::size_t period_of(const Chain& chain, const Class& closed) {
  const Reach reach(chain, closed[0]);
  std::size_t period = 0;
  for (const std::size_t from : closed) {
    for (const auto& entry : chain[from])
      period = std::gcd(period, reach.rounds[from] + 1 - reach.rounds[entry.first]);
  }
  return period;
}

Row stationary_on(const Chain& chain, const Class& closed, Evaluator& budget) {
  // Most chains keep one of these two, and to test that is far quicker than to solve.
  Row weights;
  for (const std::size_t state : closed) weights[state] = 1;
  if (after_a_round(chain, weights, budget) != weights) weights = balanced_weights(chain, closed);
  if (after_a_round(chain, weights, budget) != weights) weights = eliminated_weights(chain, closed, budget);
  Rational total = 0;
  for (const auto& entry : weights) total += entry.second;
  for (auto& entry : weights) entry.second /= total;
  return weights;
}

std::size_t rounds_to_mix(const Chain& chain, const Row& limit, const Value& nearness, Evaluator& budget) {
  // From any one state, the distance never grows.
  Walk walk(chain, limit, budget);
  std::size_t rounds = 0;
  for (std::size_t state = 0; state < chain.size(); ++state) {
    walk.start_at(state);
    while (!walk.is_near_after(rounds, nearness)) ++rounds;
  }
  return rounds;
}

}  // namespace couplet::exact
