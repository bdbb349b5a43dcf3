// The built-in checker on one coupling, and on the theorems of a file that is being edited.
#include "couplet/search/prove.hpp"

#include "stages.hpp"

namespace couplet::check {

bool has_calls(const lang::Coupling& coupling) {
  return !coupling.programs.left->written.empty() && !coupling.programs.right->written.empty();
}

std::optional<Diagnostic> prove_coupling(Report& report, Result& result, smt::Solver& solver,
                                         const Options& options) {
  kernel::Derivation& derivation = report.certificate.derivations.at(result.name);
  const auto give_up = [&](const Diagnostic& why) {
    result.checkers = {"builtin"};
    result.diagnostics = {why};
    derivation = {{kernel::rule::Absurd(), result.span}};
  };
  try {
    derive::Problem problem = {*report.spec, *result.coupling, facts_at(report, result.span), solver,
                               !options.verdicts_only || options.backend != Backend::Builtin};
    if (has_calls(*result.coupling)) problem.proved = couplings_at(report, result.span);
    const derive::Attempt attempt = search::prove(problem, options.infer);
    record(result, attempt, *report.spec);
    derivation = attempt.checked.derivation();
  } catch (const InputError& error) {
    if (error.diagnostic().code != "mean") return error.diagnostic();
    // The spec is in order, and the claim may yet be refuted.
    give_up(error.diagnostic());
  } catch (const kernel::Misapplied& error) {
    // The fault is ours, and the other theorems should still get their verdicts.
    give_up({result.span,
             "internal",
             std::string("internal error: the kernel refused a step of our proof: ") + error.what(),
             {"this is a bug in couplet, and says nothing of your claim"}});
  }
  return std::nullopt;
}

void check_one_by_one(Report& report, const Settled& settled, smt::Solver& solver,
                      const std::function<void(const Result&)>& on_result) {
  solver.restart_clock();
  if (!report.spec || !start_results(report, solver, settled)) return;
  std::vector<Result*> unproved;
  for (Result& result : report.results) {
    if (settled.contains(result.name)) continue;
    if (result.coupling != nullptr) {
      solver.restart_clock();
      if (const auto misfit = prove_coupling(report, result, solver, {})) result.diagnostics = {*misfit};
      settle_dependencies(report, result);
    }
    if (result.coupling != nullptr && result.verdict != Verdict::Proved && !result.checkers.empty()) {
      unproved.push_back(&result);
    } else {
      on_result(result);
    }
  }
  // A false claim must not show as a failed proof first.
  for (Result* result : unproved) {
    try_to_refute(report, *result);
    on_result(*result);
  }
}

}  // namespace couplet::check
