// A claim, evaluated exactly on one instance.
#pragma once

#include "couplet/exact/evaluator.hpp"
#include "couplet/support/limits.hpp"

namespace couplet::exact {

/// The two distributions of a value that the claim compares. A claim about one program has no right subject.
struct Comparison {
  lang::Pair<Term> subject;
  lang::Pair<Masses> masses;
  /// If set, the right masses are those of this distribution.
  const lang::Distribution* law = nullptr;

  [[nodiscard]] bool has(lang::Side side) const { return subject[side] || law != nullptr; }
  [[nodiscard]] const lang::Type& type(lang::Side side) const {
    return (subject[side] ? subject[side] : subject.left).type();
  }
  /// As the theorem writes it.
  [[nodiscard]] std::string name(const lang::Coupling& coupling, lang::Side side) const;
};

struct Finding {
  const lang::Conclusion* conclusion = nullptr;
  /// False only if the missing mass cannot explain the difference.
  bool holds = true;
  /// The two sides, in the order written: of the inequality, or of the event on which it is tightest.
  Rational left = 0;
  Rational right = 0;
  /// Those numbers in a sentence that names the event.
  std::string explanation = {};
  /// Whether `holds` is the answer wherever the missing mass goes.
  bool decided = true;
  /// Whether there are two sides at all. A `forall` that holds has none.
  bool has_sides = true;
};

struct Shortfall {
  Values outcomes;
  Rational mass = 0;
  /// The mass of the outcomes that they may be paired with.
  Rational partners = 0;
};

/// How much likelier the left program certainly makes an output than the right one does.
struct Leak {
  /// A lower bound, which is infinite if the right program cannot give what the left one can.
  struct Factor {
    Rational value = 0;
    bool is_infinite = false;
  };
  /// The largest ratio of two chances, and the output that has it; none if no output was seen on the left.
  Factor largest = {};
  std::optional<Value> output = {};
  /// For `private`: no smaller `eps` goes with its `delta`. Empty if any might.
  std::optional<Factor> least_eps = {};
  /// The most by which any chance can exceed its bound, wherever the missing mass goes; empty if there is no
  /// telling.
  std::optional<Rational> most_excess = {};
  /// About 1 where the claim is tight, and less where it has room. It only guides a search.
  double strain = 0;
};

struct Evaluation {
  /// One for each different pair of values that the conclusions compare; the results, if there is none.
  std::vector<Comparison> comparisons;
  /// The chance that a loop was cut off, and the chance that one is known never to end.
  lang::Pair<Rational> missing;
  lang::Pair<Rational> endless;
  std::vector<Finding> findings;
  /// Whether some coupling meets the postcondition; empty if there are too many pairs of outcomes to tell.
  std::optional<bool> lifts;
  std::string why_not;
  /// Whether some number was known only as an interval.
  bool is_rounded = false;
  /// Whether a draw from `Laplace` was cut to a window.
  bool has_windows = false;
  /// For a `ratio` or a `private`.
  std::optional<Leak> leak;

  [[nodiscard]] bool is_complete() const { return missing == lang::Pair<Rational>(); }
  /// Whether nothing that was left out could change the answer on what the coupling states.
  [[nodiscard]] bool decides(const lang::Coupling& coupling) const;
};

/// Throws GaveUp past a limit, and InputError at a draw that is not proper.
Evaluation evaluate(const lang::Coupling& coupling, const Instance& instance, const Limits& limits,
                    prover::Prover& solver);

/// The unknown constants and functions that a claim depends on, also through assumptions that link them.
std::vector<const lang::Function*> unknowns_of(const lang::Spec& spec, const lang::Coupling& coupling);
/// For `Instance::witnessed`.
std::set<std::string> witnessed_in(const lang::Spec& spec, const lang::Coupling& coupling);
/// The assumptions on those unknowns and on the claim's abstract types, and the precondition.
lang::Clauses conditions_of(const lang::Spec& spec, const lang::Coupling& coupling);
/// The assumptions that are not among those.
lang::Clauses other_assumptions(const lang::Spec& spec, const lang::Coupling& coupling);
/// The first condition that the instance breaks. With no solver, quantifiers are only sampled. Throws GaveUp.
std::optional<lang::Clause> unmet_condition(const lang::Clauses& conditions, const Instance& instance,
                                            prover::Prover* solver);

}  // namespace couplet::exact
