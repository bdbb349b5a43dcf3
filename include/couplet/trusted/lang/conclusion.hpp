// What follows `conclude`.
#pragma once

#include <variant>

#include "couplet/trusted/lang/clause.hpp"
#include "couplet/trusted/lang/distribution.hpp"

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
Quantity quantity_of(const Term& subject, const std::string& text, const Terms& bound = {});

/// A quantity compared with a number, by Equal, AtMost or AtLeast.
struct Limit {
  Quantity quantity;
  Op relation;
  Term bound;
};

namespace conclude {

/// A value, or an event, of each program at its end.
struct Compared {
  Pair<Term> subject = {};
  /// The side that the user wrote first.
  Side first = Side::Left;
};

/// The distance is at most the chance of an event of the left program.
struct Distance : Compared {
  Term event = {};
};

struct Dominance : Compared {};

struct Same : Compared {};

struct Probability : Compared {
  /// How the left chance compares with the right: Equal, AtMost or AtLeast.
  Op relation = Op::Equal;
};

/// A bound reads the initial state.
struct DistanceBound : Compared {
  Term bound = {};
};

struct MeanGap : Compared {
  Term bound = {};
};

/// Each outcome is at most `weight` times as likely on the left. The weight reads that and the initial state.
struct Ratio : Compared {
  Term outcome = {};
  Term weight = {};
  /// For `private`. The weight is then `exp(eps)`, and each set of outcomes may exceed it by `delta`, if that is
  /// set.
  Term eps = {};
  Term delta = {};
};

/// A formula about some quantities and the initial state.
struct Arithmetic {
  Term formula = {};
  std::vector<Quantity> quantities = {};
  /// Whether each quantity is to be worked out, which needs a proof in which no loop is left.
  bool exact = false;
  /// Whether it is to be proved by potentials of any sign, which needs optional stopping.
  bool is_signed = false;
  /// Whether its lower bounds are to be proved of a loop that may never end.
  bool fades = false;

  [[nodiscard]] bool has_families() const;
  /// The formula with these in the place of the quantities. Each may read the parameters of its own.
  [[nodiscard]] Term formula_at(const Terms& values) const;
  /// The formula as a conjunction of limits; empty if it is not one.
  [[nodiscard]] std::vector<Limit> limits() const;
};

/// An outcome is a logical variable that stands for each value of its subject.
struct Independence : Arithmetic {
  Independence(const Pair<Term>& subjects, const Pair<Term>& each_value);
  Pair<Term> subject;
  Terms outcomes;
};

/// The distribution reads the initial state.
struct Law {
  Term subject;
  Distribution distribution;
  Term outcome;
};

/// The distance from the law of the subject to a distribution is at most the bound, or at least. Those two read the
/// initial state.
struct Nearness {
  Term subject;
  Distribution distribution;
  Term bound;
  Op relation = Op::AtMost;
};

struct Termination {};

/// No spec states this; a path leaves it to be proved of its start and of its step. At the end `known` holds, and
/// the mean of `value` is at most `bound`.
struct PartOfPath {
  bool is_step = false;
  Term known = {};
  Term value = {};
  Term bound = {};
  /// If set, it is at least the value, and reads the initial state and the samples.
  Clause cover = {};
};

}  // namespace conclude

struct Conclusion {
  std::variant<conclude::Distance, conclude::Dominance, conclude::Same, conclude::Probability,
               conclude::DistanceBound, conclude::MeanGap, conclude::Arithmetic, conclude::Independence,
               conclude::Law, conclude::Termination, conclude::PartOfPath, conclude::Nearness, conclude::Ratio>
      form;
  Span span = {};

  /// One case for each form.
  template <class... Cases>
  decltype(auto) match(Cases... cases) const {
    return std::visit(Overloaded{cases...}, form);
  }
  template <class Form>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Form>(form);
  }
  /// Null unless it has this form, or one that extends it.
  template <class Form>
  [[nodiscard]] const Form* as() const {
    return match([](const auto& each) -> const Form* {
      if constexpr (std::is_base_of_v<Form, std::decay_t<decltype(each)>>) return &each;
      return nullptr;
    });
  }
  template <class Form>
  [[nodiscard]] const Form& get() const {
    if (as<Form>() == nullptr) throw IllTyped("a conclusion has another form");
    return *as<Form>();
  }

  [[nodiscard]] const conclude::Compared& compared() const { return get<conclude::Compared>(); }
  [[nodiscard]] const conclude::Arithmetic& arithmetic() const { return get<conclude::Arithmetic>(); }
  /// Whether it takes more than a judgment on two programs.
  [[nodiscard]] bool is_numeric() const;
  [[nodiscard]] bool is_exact() const { return as<conclude::Arithmetic>() != nullptr && arithmetic().exact; }
  [[nodiscard]] Terms outcomes() const;
  /// What the postcondition must imply.
  [[nodiscard]] Term needs() const;
  /// What it reads of the final state.
  [[nodiscard]] Terms final_terms() const;
};

/// That the mean of `value` at the end is at most `bound`, which reads the initial state. Every numeric conclusion
/// about a loop comes down to these.
struct Measure {
  const Conclusion* conclusion;
  Term value;
  Term bound;
  /// Whether it stands for a lower bound: both terms are then 1 minus what the user wrote.
  bool reversed = false;

  [[nodiscard]] bool is_signed() const { return has(&conclude::Arithmetic::is_signed); }
  [[nodiscard]] bool fades() const { return reversed && has(&conclude::Arithmetic::fades); }
  [[nodiscard]] bool has(bool conclude::Arithmetic::*mark) const {
    return conclusion->is<conclude::Arithmetic>() && conclusion->arithmetic().*mark;
  }
};

std::vector<Measure> measures_of(const Conclusion& conclusion);

}  // namespace couplet::lang
