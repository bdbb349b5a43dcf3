// The built-in checker on one coupling, and on the theorems of a file that is being edited.
#include "couplet/search/prove.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

/// Why no rule can give a conclusion, if none can.
std::optional<Diagnostic> beyond_the_rules(const lang::Coupling& coupling) {
  if (!has_loop(coupling.programs.left->body) || !coupling.hints.laws.empty()) return std::nullopt;
  for (const lang::Conclusion& each : coupling.conclusions) {
    if (!each.exact || each.kind != lang::Conclusion::Kind::Arithmetic) continue;
    if (!each.limits().empty())
      return {
          {each.span,
           "no-rule",
           "over a loop, a mean can be bounded only from above",
           {"write `E[f] <= e`, or give each loop a `law`; `couplet eval` gives its exact value on an instance"}}};
    return {{each.span,
             "no-rule",
             "no rule proves this form of conclusion about a program with a loop",
             {"write `Pr[A] <= e`, with `<=`, `>=` or `=`, or `E[f] <= e`; or give each loop a `law`",
              "`couplet eval` tests it on an instance"}}};
  }
  return std::nullopt;
}

}  // namespace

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
  if (const auto why = beyond_the_rules(*result.coupling)) {
    give_up(*why);
    return std::nullopt;
  }
  try {
    derive::Problem problem = {*report.spec, *result.coupling, facts_at(report, result.span), solver,
                               !options.verdicts_only || options.backend != Backend::Builtin};
    if (has_calls(*result.coupling)) problem.proved = couplings_at(report, result.span);
    std::optional<derive::Attempt> attempt;
    in_time(result, options.time_limit,
            options.infer ? "in the search for a proof" : "while the hints were followed",
            [&] { attempt = search::prove(problem, options.infer); });
    if (attempt) {
      record(result, *attempt, *report.spec, options.time_limit);
      derivation = attempt->checked.derivation();
    } else {
      give_up(Diagnostic(result.diagnostics.at(0)));
    }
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

void check_one_by_one(Report& report, const Settled& settled, smt::Solver& solver, Seconds time_limit,
                      const std::function<void(const Result&)>& on_result) {
  if (!report.spec || !start_results(report, solver, time_limit, settled)) return;
  std::vector<Result*> unproved;
  for (Result& result : report.results) {
    if (settled.contains(result.name)) continue;
    if (result.coupling != nullptr) {
      if (const auto misfit = prove_coupling(report, result, solver, {.time_limit = time_limit}))
        result.diagnostics = {*misfit};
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
    try_to_refute(report, *result, time_limit);
    on_result(*result);
  }
}

}  // namespace couplet::check
