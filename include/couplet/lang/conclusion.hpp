// What follows `conclude`.
#pragma once

#include "couplet/lang/distribution.hpp"
#include "couplet/lang/term.hpp"

namespace couplet::lang {

/// `Pr[subject]` or `E[subject]`, on the final state. If the subject reads variables that are bound around it, this
/// is a family of numbers, with a parameter for each.
struct Quantity {
  /// The real variable that stands for it in a formula, named as it is written. A family has none: a formula calls
  /// its function.
  Term name;
  Term subject;
  std::shared_ptr<const Function> function;

  [[nodiscard]] const Terms& parameters() const { return function->parameters; }
  [[nodiscard]] bool is_chance() const { return subject.type().is(Kind::Bool); }
  /// What it is the mean of.
  [[nodiscard]] Term value() const { return is_chance() ? indicator(subject) : as_real(subject); }
};

/// With a new parameter in the place of each of the variables that are `bound` around it.
Quantity quantity_of(const Term& subject, const Terms& bound = {});
/// What stands in the brackets at one call of a quantity's function. Its arguments must read no program variable.
Term subject_at(const Term& call);

/// A quantity compared with a number, by Equal, AtMost or AtLeast.
struct Limit {
  Quantity quantity;
  Op relation;
  Term bound;
};

struct Conclusion {
  /// `Distance` is bounded by a chance, and `DistanceBound` by a number. A claim concludes those from
  /// `Arithmetic` to `Termination`. The last two are not written: a path leaves them to be proved.
  enum class Kind {
    Distance,
    Dominance,
    Same,
    Probability,
    DistanceBound,
    MeanGap,
    Arithmetic,
    Independence,
    Law,
    Termination,
    PathStart,
    PathStep
  };
  Kind kind = Kind::Same;
  Span span = {};
  /// The two values, or the two events.
  Pair<Term> subject = {};
  /// How the left side compares with the right: Equal, AtMost or AtLeast.
  Op relation = Op::Equal;
  /// The event whose chance bounds the distance; or a number, which reads the initial state.
  Term bound = {};
  /// The side that the user wrote first.
  Side first = Side::Left;
  /// For `Arithmetic` and `Independence`: a formula about the quantities and the initial state.
  Term formula = {};
  std::vector<Quantity> quantities = {};
  /// Whether each quantity is to be worked out, which needs a proof in which no loop is left.
  bool exact = false;
  /// For `Law`: the distribution of the left subject. It reads the initial state.
  Distribution law = {};
  /// Logical variables that stand for each value of the subjects, in a `Law` or an `Independence`.
  Terms outcomes = {};
  /// For the two of a path: `formula` holds at the end, where the left subject has a mean of at most `bound`. If
  /// this is set, it is at least that subject, and reads the initial state and the samples.
  Term cover = {};
  Span cover_span = {};

  [[nodiscard]] bool is_numeric() const { return kind >= Kind::DistanceBound; }
  [[nodiscard]] bool is_of_path() const { return kind >= Kind::PathStart; }
  [[nodiscard]] bool has_families() const;
  /// The formula with these in the place of the quantities. Each may read the parameters of its own.
  [[nodiscard]] Term formula_at(const Terms& values) const;
  /// The formula with every quantity as a call of its function.
  [[nodiscard]] Term formula_in_full() const;
  /// What the postcondition must imply.
  [[nodiscard]] Term needs() const;
  /// The formula as a conjunction of limits; empty if it is not one.
  [[nodiscard]] std::vector<Limit> limits() const;
  /// What it reads of the final state.
  [[nodiscard]] Terms final_terms() const;
  /// What it reads of the initial state.
  [[nodiscard]] Terms initial_terms() const;
};

Conclusion law_of(const Term& subject, const Distribution& law, const Term& outcome, const Span& span);
Conclusion independence_of(const Pair<Term>& subjects, const Pair<Term>& outcomes, const Span& span);

/// That the mean of `value` at the end is at most `bound`, which reads the initial state. Every numeric conclusion
/// about a loop comes down to these.
struct Measure {
  const Conclusion* conclusion;
  Term value;
  Term bound;
  /// Whether it stands for a lower bound on a chance: both terms are then 1 minus what the user wrote.
  bool reversed = false;
};

std::vector<Measure> measures_of(const Conclusion& conclusion);

}  // namespace couplet::lang
