// A whole spec: its declarations and its claims.
#pragma once

#include "couplet/lang/hints.hpp"
#include "couplet/lang/program.hpp"

namespace couplet::lang {

/// An assumption, or a lemma.
struct Fact {
  std::string name;
  Term formula;
  Span span;
  bool assumed = false;
  /// The quantified variable that a lemma's induction is on.
  Term induction = {};

  /// The formula with that variable free, and every other still quantified.
  [[nodiscard]] Term induction_claim() const;
};

struct Conclusion {
  enum class Kind { Distance, Dominance, Same, Probability };
  Kind kind = Kind::Same;
  Span span = {};
  /// The two values, or the two events.
  Pair<Term> subject = {};
  /// How the left side compares with the right: Equal, AtMost or AtLeast.
  Op relation = Op::Equal;
  /// The event whose chance bounds the distance.
  Term bound = {};
  /// The side that the user wrote first.
  Side first = Side::Left;

  /// What the postcondition must imply.
  [[nodiscard]] Term needs() const;
};

struct Coupling;

/// Transitivity through a third program.
struct Via {
  const Program* middle = nullptr;
  Terms arguments;
  const Coupling* first = nullptr;
  const Coupling* second = nullptr;
  Span span;
};

struct Coupling {
  std::string name;
  Span span;
  /// The closing `end`.
  Span end = {};
  Pair<const Program*> programs = {};
  Clauses pre = {};
  Clauses ensures = {};
  std::vector<Conclusion> conclusions = {};
  Hints hints = {};
  std::optional<Via> via = {};

  /// The postcondition of the judgment, which may mention the results.
  [[nodiscard]] Clauses post() const;
  /// A formula about the final state, with each result replaced by the expression returned.
  [[nodiscard]] Term expand_results(const Term& formula) const;
  /// Every term that the claim reads at the end of the programs.
  [[nodiscard]] Terms final_terms() const;
};

/// Terms and couplings point into a spec, so it outlives them.
struct Spec {
  std::vector<Type> enumerations;
  std::vector<std::unique_ptr<Function>> functions;
  std::vector<std::shared_ptr<const Table>> tables;
  std::vector<Fact> facts;
  std::vector<std::unique_ptr<Program>> programs;
  std::vector<std::unique_ptr<Coupling>> couplings;

  /// The assumptions and lemmas declared before a place, which are those that a proof there may use.
  [[nodiscard]] std::vector<const Fact*> facts_before(const Span& place) const;
  [[nodiscard]] Terms assumptions() const;
  /// Whether a constant, a function or a distribution has this name.
  [[nodiscard]] bool declares(const std::string& name) const;
};

}  // namespace couplet::lang
