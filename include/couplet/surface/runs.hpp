// The chances, means and distances in a corollary, taken apart again as they were written.
#pragma once

#include "couplet/trusted/lang/runs.hpp"

namespace couplet::lang {

/// `P(arguments) : subject`
struct WrittenRun {
  /// Of a `Mean` or a `HasMean`.
  explicit WrittenRun(const Term& mean);
  WrittenRun() = default;

  std::string program;
  Terms arguments;
  /// It reads `res` and the other outputs as the program's own variables.
  Term subject;
};

/// `tv(left, right) <= bound`. The subjects of the runs are the two values.
struct WrittenDistance {
  Pair<WrittenRun> runs;
  Term bound;
};
std::optional<WrittenDistance> as_distance(const Term& formula);

inline bool is_run(const Term& variable) { return variable.type().is(Kind::Run); }
bool involves_runs(const Terms& terms);
/// Null unless the variable is the run of one of the spec's programs.
const Program* program_of(const Spec& spec, const Term& run);
/// Without the parts that only say that a mean exists, which a spec leaves unsaid.
Term without_existence(const Term& formula);

/// A lemma or a corollary, in the parts in which it is written.
struct WrittenFact {
  explicit WrittenFact(const Fact& fact);

  Terms parameters;
  /// No term but for a corollary that has one.
  Term premise;
  Term claim;
};

}  // namespace couplet::lang
