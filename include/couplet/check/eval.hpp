// `couplet eval`: a claim on the instances that the command line gives.
#pragma once

#include "couplet/check/check.hpp"
#include "couplet/exact/evaluation.hpp"
#include "couplet/exact/mixing.hpp"

namespace couplet::check {

struct EvalRequest {
  /// May be empty if the file has one coupling.
  std::string coupling;
  /// Each is `name = value`, or several of those with `;` between.
  std::vector<std::string> settings;
  /// `k = 0..50`, or empty.
  std::string sweep;
  exact::Limits limits = {};
  Seconds time_limit = Options().time_limit;
  /// How near its stationary distribution the chain of the first program is to come; or empty.
  std::string mixing = {};
};

struct EvalPoint {
  /// The value of the swept name.
  long at = 0;
  exact::Evaluation evaluation;
  std::optional<exact::Mixing> mixing = {};

  /// Whether nothing that the user claimed is false here.
  [[nodiscard]] bool holds(const lang::Coupling& coupling) const;
};

struct EvalResult {
  std::shared_ptr<const lang::Coupling> coupling;
  /// Empty without a sweep, and then there is one point.
  std::string swept;
  std::vector<EvalPoint> points;
};

/// Throws InputError for a setting that is missing, malformed or inadmissible, and past a limit.
EvalResult evaluate(const lang::Spec& spec, const EvalRequest& request);

}  // namespace couplet::check
