// The exact output distribution of a program. It shares no code with the kernel's rules, so that it can test them.
#pragma once

#include <set>

#include <boost/dynamic_bitset.hpp>

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

/// Runs one side of a coupling on an instance, and then answers questions about the final state.
class Run {
 public:
  /// Only the variables that `observed` reads are kept. `histories` outlives every Restart.
  Run(const lang::Program& program, lang::Side side, const Terms& observed, const Instance& instance,
      Evaluator& evaluator, std::map<std::string, History>& histories, const Limits& limits);

  /// The joint distribution of terms that read this side, as tuples.
  Masses distribution_of(const Terms& terms);
  /// The chance that a loop was still running when it was cut off.
  [[nodiscard]] const Rational& missing() const { return missing_; }
  /// The chance that a loop is known never to end.
  [[nodiscard]] const Rational& endless() const { return endless_; }

 private:
  using States = std::vector<std::pair<Values, Rational>>;
  using Live = boost::dynamic_bitset<>;

  Live mark_live(const lang::Block& block, Live live);
  void merge(States& states, const Live& live);
  States take_where(States& states, const Term& guard);
  void assign(Values& state, const Term& target, const Value& value);
  void run(const lang::Block& block, States& states);
  void spread(const lang::Statement& draw, const Values& state, const Rational& mass, States& next);
  void spread_in_window(const lang::Statement& draw, const Values& state, const Rational& mass, States& next);
  void draw(const lang::Statement& statement, States& states);
  /// Returns false, and changes nothing, if the loop has too many states.
  bool solve(const lang::Statement& loop, States& states);
  void loop(const lang::Statement& statement, States& states);
  void check_size(const States& states) const;

  Evaluator& evaluator_;
  std::map<std::string, History>& histories_;
  Limits limits_;
  Layout own_;
  Layout sided_;
  /// The variables that may still be read, before each draw and at the head of each loop.
  std::map<const lang::Statement*, Live> live_;
  States states_;
  Rational missing_ = 0;
  Rational endless_ = 0;
  /// The loops that proved too large to solve.
  std::set<const lang::Statement*> unsolved_;
};

/// Strassen's theorem: a coupling within `related` exists just when no set of outcomes outweighs its partners.
/// Returns the set on the left that does so by most.
Shortfall largest_shortfall(const Masses& left, const Masses& right,
                            const std::function<bool(const Value&, const Value&)>& related);

}  // namespace couplet::exact
