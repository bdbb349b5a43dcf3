// States that meet the invariants, near and far, each with the states that follow it.
#pragma once

#include <deque>
#include <random>

#include "machine.hpp"

namespace couplet::search {

class Samples {
 public:
  struct Point {
    /// Past the machine's last for the end.
    std::size_t stop;
    std::shared_ptr<const exact::Instance> instance;
    exact::Values values;
    /// Whether some number in it is so large, or so near an end of its range, that it stands for a limit.
    bool is_far = false;
  };
  struct Sample {
    std::size_t point;
    bool runs;
    /// Points with their chances. For a draw with no last value, these only have its first two moments.
    std::vector<std::pair<std::size_t, Rational>> next;
  };

  /// `known` holds at each stop.
  Samples(const Problem& problem, const Machine& machine, std::vector<Terms> known, const Trace& trace,
          const std::vector<exact::Instance>& instances);

  /// A number, or a test as 0 or 1. Null where it cannot be worked out.
  const Rational* value(const Term& term, std::size_t point);
  /// The terms whose values make up a state; and a sample with such values, if it meets what is known.
  [[nodiscard]] const Terms& scalars() const { return scalars_; }
  bool add_state(std::size_t stop, const Terms& values);

  std::vector<Terms> known;
  std::vector<Point> points;
  std::vector<Sample> all;
  /// The numbers among the unknown constants.
  Terms constants;
  bool has_tails = false;

 private:
  [[nodiscard]] exact::Value evaluate(const Term& term, const Point& point) const;
  /// Whether it meets all that is known at its stop.
  [[nodiscard]] bool is_known(const Point& point) const;
  bool add(const Point& point);
  void follow(const kernel::Runs& runs, Point point, const Rational& chance, Sample& sample);
  [[nodiscard]] exact::Outcomes outcomes(const kernel::Runs& draw, const Point& point) const;
  [[nodiscard]] Numbers numbers_of(const Point& point) const;
  [[nodiscard]] Point with_numbers(Point point, const Numbers& numbers) const;
  Point changed(const Point& point, const Point& other);

  const Machine& machine_;
  exact::Layout layout_;
  /// The variables that are numbers or tests, and then the constants.
  Terms scalars_;
  Terms assumed_;
  std::set<std::pair<std::size_t, Numbers>> seen_;
  struct Column {
    bool is_costly;
    std::deque<std::optional<std::optional<Rational>>> values = {};
  };
  std::unordered_map<Term, Column> columns_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the search must be repeatable
};

/// A power, a sum or the like, which no polynomial stands for.
bool is_special(const Term& term);

}  // namespace couplet::search
