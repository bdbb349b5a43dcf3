// `couplet trace`: the two programs, run together under the coupling of a proof.
#pragma once

#include "couplet/check/eval.hpp"

namespace couplet::check {

struct TraceRequest {
  std::uint64_t seed = 1;
  std::size_t runs = 1;
  /// An expression about one program, or about both; empty for what they return.
  std::string show;
};

/// A variable, and its value as `--set` would take it.
using Shown = std::vector<std::pair<std::string, std::string>>;

/// Both programs at the head of an outermost loop, or at their end.
struct Moment {
  /// How many rounds have ended.
  std::size_t round = 0;
  bool is_end = false;
  /// Those since the moment before.
  lang::Pair<Shown> draws = {};
  lang::Pair<Shown> states = {};
  /// Of `Trace::followed`; nothing while a variable of it has no value.
  lang::Pair<std::optional<exact::Value>> followed = {};
  /// That of the first bound, if there is one.
  std::optional<exact::Rational> potential = {};
  /// Under an approximate coupling. It may be infinite.
  std::optional<double> cost = {};
};

/// How a run of an approximate coupling ends.
struct Account {
  /// That of the left program, for which the coupling was chosen.
  std::string output;
  double cost = 0;
  /// `eps`, or the logarithm of the weight.
  double allowed = 0;
  /// Whether it ends in the event of `unless`.
  bool is_left_out = false;
  /// Whether the proof compares the two laws, so that the right program is not run.
  bool is_by_laws = false;
};

struct CoupledRun {
  std::uint64_t seed = 0;
  std::vector<Moment> moments = {};
  /// The moment from which the two followed values stay equal.
  std::optional<std::size_t> met = {};
  /// What the proof claims of the last moment, and is false there.
  std::optional<Diagnostic> broken = {};
  bool is_cut_off = false;
  std::optional<Account> account = {};
};

struct Trace {
  const lang::Coupling* coupling = nullptr;
  Verdict verdict = Verdict::Unknown;
  /// An expression about both programs stands on the left, with no term on the right.
  lang::Pair<lang::Term> followed = {};
  std::vector<CoupledRun> runs = {};
  /// For a proof that is not accepted: how many runs were tried in the search for one that breaks it.
  std::size_t tried = 0;
  /// What the first bound allows the mean of the potential: at most this, or for a lower bound at least.
  std::optional<exact::Rational> bound = {};
  bool is_lower_bound = false;

  /// By moment. A run that has ended keeps its last value.
  [[nodiscard]] std::vector<exact::Rational> mean_potentials() const;
};

/// Proves the spec first, with the built-in checker. Throws InputError.
Trace trace(Report& report, const EvalRequest& given, const TraceRequest& request);

}  // namespace couplet::check
