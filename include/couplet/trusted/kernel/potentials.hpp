// The calculus of potentials, which bounds a mean over a product program.
#pragma once

#include "couplet/trusted/kernel/product.hpp"

namespace couplet::kernel {

/// The runs of some code up to their next stops. Every term reads the state at the start, and the samples above it.
struct Runs {
  enum class Kind { Stop, Choice, Draw };
  Kind kind = Kind::Stop;
  /// The mean of the potential, or of its bound, at the stops below.
  Term mean = {};
  /// For a stop, in the state that reaches it.
  Stop stop = {};
  /// The loop that the stop is the head of, or null; and the values that the variables have there.
  const lang::Statement* loop = nullptr;
  lang::Bindings state = {};
  /// The condition of a choice, or the variable for a sample.
  Term subject = {};
  lang::Distribution distribution = {};
  Span span = {};
  /// Where the condition holds and where it does not; or the runs after the draw.
  std::vector<Runs> next = {};
};

/// Code that is still to run, and the stop after it.
struct Future {
  lang::Block code;
  /// The loop whose round the code ends; null if it ends the program.
  const lang::Statement* loop = nullptr;
};

/// The code from one stop to the next.
struct Stretch {
  /// Null for the start.
  const lang::Statement* from;
  bool is_round;
  Future code;
  /// What holds where it starts, and the potential there.
  Terms known;
  Potential potential;
};

/// Calls `visit` on each part of some runs, with what is known on the way there.
void for_each_run(const Runs& runs, const Terms& path, const std::function<void(const Terms&, const Runs&)>& visit);

/// Gives the stop at the head of a loop, or for null at the end of the code.
using Stops = std::function<Stop(const lang::Statement*)>;

/// What the conditions of a potential are called.
struct Faults {
  std::string_view sign = "potential-sign";
  std::string_view start = "potential-start";
  /// If these are empty, they depend on the loop's `bound`, and on what follows it.
  std::string_view round = {};
  std::string_view exit = {};
  /// For a bound at the end of code that has no loop.
  std::string_view cover = "potential-bound/distance";
};

/// That from where `known` holds, the mean of the potential at the end is at most `bound`.
struct Aim {
  Terms known;
  Potential bound;
  Stops stops;
  Faults faults = {};
  bool reversed = false;
  /// If so, the rule for the whole theorem must make up for the conditions on signs.
  bool is_signed = false;
};

/// One aim, on one product.
class Calculus {
 public:
  Calculus(const Product& product, Aim aim) : product_(product), aim_(std::move(aim)) {}
  /// `index` says which potential of each loop belongs to the measure. The derivation shows what is known at stops.
  Calculus(const Product& product, const lang::Coupling& coupling, const lang::Measure& measure, std::size_t index);

  [[nodiscard]] const Aim& aim() const { return aim_; }
  [[nodiscard]] const Product& product() const { return product_; }

  /// These throw Misapplied if a loop that they reach has no potential.
  [[nodiscard]] Stop stop_at(const lang::Statement* loop) const { return aim_.stops(loop); }
  [[nodiscard]] Runs runs_of(const Future& future) const;
  /// A whole round, which may go by the loop's `bound`; and the whole product, by the conclusion's `cover`.
  [[nodiscard]] Runs round_of(const lang::Statement& loop) const;
  [[nodiscard]] Runs whole() const;

  /// Calls `visit` on each loop with what follows it. A loop comes after those that follow it, and before those in
  /// it.
  void for_each_loop(const std::function<void(const lang::Statement&, const Future&)>& visit) const;

  /// The mean at the start is at most the bound, which is not negative.
  [[nodiscard]] SideCondition start() const;
  [[nodiscard]] SideCondition sign_of_bound() const;
  /// The potential is not negative; its mean does not grow in a round; and on leaving it covers what follows.
  [[nodiscard]] SideCondition sign(const lang::Statement* loop) const;
  [[nodiscard]] SideCondition round(const lang::Statement& loop) const;
  [[nodiscard]] SideCondition exit(const lang::Statement& loop, const Future& after) const;
  /// At a stop of a round, reached by `path`, the potential is at most its `bound`. With no loop, the round is all.
  [[nodiscard]] SideCondition within_bound(const lang::Statement* loop, const Terms& path, const Stop& stop) const;
  /// The first, then a round and an exit for each loop.
  [[nodiscard]] std::vector<Stretch> stretches() const;

  /// All the conditions. They prove the aim, if each draw is proper and what is known at each stop holds there.
  [[nodiscard]] SideConditions side_conditions() const;

  [[nodiscard]] SideCondition comparison(Terms hypotheses, const Term& smaller, const Term& larger,
                                         const Span& span, std::string_view fault) const;

 private:
  const Product& product_;
  Aim aim_;
};

/// Some code of one program, with a mean over it that needs no derivation.
struct Passage {
  /// `inner` has a stop for each loop of the code, in order. Throws Misapplied.
  Passage(const lang::Block& code, Side side, Terms known, Potential bound, Stop end,
          const std::vector<Stop>& inner, const Faults& faults, bool reversed = false);
  Passage(const Passage&) = delete;
  Passage& operator=(const Passage&) = delete;

  /// Those of the calculus, and what that takes for granted.
  [[nodiscard]] SideConditions side_conditions() const;

  Product product;
  Calculus calculus;
};

/// `value` as a sum of weights, each counted where its event holds of the sample; the first event is `true`.
/// Nothing if it reads the sample other than through a few tests.
std::optional<std::vector<lang::Row>> steps_of(const Term& sample, const Term& value);
/// The mean of `value` over the sample `sample` of a proper distribution; no term if it cannot be written.
Term mean_over(const lang::Distribution& distribution, const Term& sample, const Term& value);

/// For a product with no loop: its runs, where the potential at the end is `value`.
Runs exact_runs(const Product& product, const Term& value);
/// That a conclusion about a program with no loop holds, with each quantity worked out.
SideCondition exact_condition(const Product& product, const lang::Coupling& coupling,
                              const lang::Conclusion& conclusion);
/// Over a draw with infinitely many values, a mean that is worked out is of a number that is never negative.
SideConditions existence_conditions(const Product& product, const lang::Coupling& coupling,
                                    const lang::Quantity& quantity);

/// That the distribution of a `Law` is one.
SideCondition law_condition(const lang::Coupling& coupling, const lang::Conclusion& conclusion);

}  // namespace couplet::kernel
