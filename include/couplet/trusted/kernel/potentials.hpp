// The calculus of potentials, which bounds a mean over a product program.
#pragma once

#include "couplet/trusted/kernel/product.hpp"

namespace couplet::kernel {

/// Where a stretch of code without loops stops: at the head of a loop, or at the end of the program.
struct Stop {
  /// The loop's invariant, or the postcondition. The derivation shows that it holds there.
  Formulas known;
  Potential potential;
};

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

/// One measure, on one product.
class Calculus {
 public:
  /// `index` says which potential of each loop belongs to the measure.
  Calculus(const Product& product, const lang::Coupling& coupling, lang::Measure measure, std::size_t index);

  /// These throw Misapplied if a loop that they reach has no potential.
  [[nodiscard]] Stop stop_at(const lang::Statement* loop) const;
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
  /// Whether the potentials may have any sign, and what that takes in the place of the conditions on signs.
  [[nodiscard]] bool is_signed() const;
  [[nodiscard]] SideConditions few_rounds() const;
  /// All of those. They prove the measure, given the derivation.
  [[nodiscard]] SideConditions side_conditions() const;

 private:
  [[nodiscard]] SideCondition comparison(Terms hypotheses, const Term& smaller, const Term& larger,
                                         const Span& span, std::string_view fault) const;

  const Product& product_;
  const lang::Coupling& coupling_;
  lang::Measure measure_;
  std::size_t index_;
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

/// What the numeric conclusions, and the laws of loops, need beyond the derivation. Throws Misapplied.
SideConditions numeric_conditions(const Proof& proof, const lang::Coupling& coupling);

}  // namespace couplet::kernel
