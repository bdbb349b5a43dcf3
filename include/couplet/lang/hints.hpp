// What the user says about how to prove a coupling. Nothing here is trusted.
#pragma once

#include "couplet/lang/program.hpp"

namespace couplet::lang {

/// A formula or expression, with the place where it was written.
struct Clause {
  Term term;
  Span span = {};
  bool inferred = false;
};

using Clauses = std::vector<Clause>;

Terms terms_of(const Clauses& clauses);

struct Lambda {
  Term parameter;
  Term body;

  [[nodiscard]] Term operator()(const Term& argument) const;
};

/// How two samples are related: what follows `by`.
struct Strategy {
  enum class Kind { Identity, Mirror, Map, Monotone, Table, Independent, If };
  Kind kind = Kind::Identity;
  Span span = {};
  Lambda map = {};
  std::optional<Lambda> inverse = {};
  /// Each value is a pair of a left and a right sample.
  std::vector<Row> rows = {};
  Term condition = {};
  std::vector<Strategy> branches = {};

  [[nodiscard]] Terms terms() const;
};

/// A hint is about its draws only where they meet one another. It says nothing of them with other partners.
struct DrawHint {
  /// The statements that it names.
  Pair<Block> draws;
  /// What they draw into, in the order of the tuple that each side's group is taken as.
  Pair<Terms> variables;
  Strategy strategy;
  Span span = {};
  bool inferred = false;
};

/// A hint for every draw into these variables.
DrawHint hint_for(const Pair<const Program*>& programs, const Pair<Terms>& variables, Strategy strategy,
                  const Span& span);

/// The labels of two loops that run in step. One label is empty for a loop that runs alone.
using LoopPair = Pair<std::string>;

/// `potential value`, or with a rate `contracts value by rate`.
struct PotentialHint {
  Clause value;
  Term rate = {};
  /// What `bound` says, if anything.
  Clause bound = {};
};

struct LoopHint {
  LoopPair loops;
  Span span = {};
  Clauses invariants = {};
  std::optional<Clause> variant = {};
  /// Each bound of the claim takes one of these.
  std::vector<PotentialHint> potentials = {};
  bool inferred = false;
};

struct SplitHint {
  Side side = Side::Left;
  std::string loop;
  Term condition;
  std::string first;
  std::string second;
  Span span = {};
  bool inferred = false;
};

struct Hints {
  std::vector<SplitHint> splits;
  std::vector<LoopHint> loops;
  std::vector<DrawHint> draws;

  [[nodiscard]] bool empty() const { return splits.empty() && loops.empty() && draws.empty(); }
  [[nodiscard]] const LoopHint* find(const LoopPair& pair) const;
  /// The hint for `pair`, which is added as an inferred one if there is none.
  LoopHint& at(const LoopPair& pair, const Span& span);
  [[nodiscard]] Terms terms() const;
};

}  // namespace couplet::lang
