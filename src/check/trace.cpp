#include "couplet/check/trace.hpp"

#include <fmt/core.h>

#include "couplet/support/time_limit.hpp"
#include "couplet/surface/deferrals.hpp"

#include "runner.hpp"
#include "settings.hpp"
#include "stages.hpp"

namespace couplet::check {
namespace {

using lang::Side;
using lang::Term;

lang::Pair<Term> followed_in(const lang::Spec& spec, const lang::Coupling& coupling, const std::string& show) {
  const auto own = [&](Side side) {
    const lang::Program& program = *coupling.programs[side];
    if (show.empty()) return on_side(program.result, side);
    const lang::Terms meanings = joined(on_side(program.variables, side), {on_side(program.result, side)});
    lang::Terms names = mapped(program.variables, [](const Term& each) {
      return lang::variable(each.name(), Side::Logical, each.type());
    });
    names.push_back(lang::variable("res", Side::Logical, program.result.type()));
    return substitute(syntax::read_term(show, {.spec = spec, .locals = names}), lang::bind(names, meanings));
  };
  try {
    if (show.find("{1}") != std::string::npos || show.find("{2}") != std::string::npos ||
        show.find("={") != std::string::npos)
      return {syntax::read_term(show, {.spec = spec, .coupling = &coupling, .has_results = true}), {}};
    return {own(Side::Left), coupling.is_claim() ? Term() : own(Side::Right)};
  } catch (const InputError& error) {
    throw InputError(coupling.span, "show", fmt::format("in `--show {}`: {}", shell_quoted(show), error.what()),
                     error.diagnostic().details);
  }
}

/// One in which every draw has its place.
kernel::Justification runnable(const Report& report, const lang::Coupling& coupling, prover::Prover& solver) {
  if (const auto& via = coupling.via) {
    throw InputError(via->span, "usage", "a proof by `via` couples no draws of its own",
                     {fmt::format("trace its stages, with `--coupling {}` and `--coupling {}`", via->first->name,
                                  via->second->name)});
  }
  const kernel::Justification& found = report.certificate.justifications.at(coupling.name);
  if (!found.is<kernel::rule::KeepCalls>()) return found;
  prepare(solver, *report.spec, true);
  return search::prove({*report.spec, coupling, facts_at(report, coupling.span), solver, true}, true)
      .checked.justification;
}

void add_runs(Trace& trace, Runner& runner, const TraceRequest& request) {
  constexpr std::size_t most_tries = 2000;
  constexpr std::size_t most_work = 10'000'000;
  for (std::size_t i = 0; i < request.runs; ++i) trace.runs.push_back(runner.run(request.seed + i));
  if (trace.verdict == Verdict::Proved) return;
  const auto broken =
      std::ranges::find_if(trace.runs, [](const CoupledRun& each) { return each.broken.has_value(); });
  trace.tried = static_cast<std::size_t>(broken - trace.runs.begin());
  if (broken != trace.runs.end()) {
    ++trace.tried;
    std::rotate(trace.runs.begin(), broken, broken + 1);
    return;
  }
  for (const std::size_t last_step = work_done() + most_work;
       trace.tried < most_tries && work_done() < last_step;) {
    CoupledRun run = runner.run(request.seed + trace.tried++);
    if (!run.broken) continue;
    trace.runs[0] = std::move(run);
    return;
  }
}

}  // namespace

std::vector<exact::Rational> Trace::mean_potentials() const {
  std::size_t longest = 0;
  for (const CoupledRun& run : runs) longest = std::max(longest, run.moments.size());
  std::vector<exact::Rational> means(longest);
  for (const CoupledRun& run : runs) {
    for (std::size_t i = 0; i < longest; ++i) {
      const std::optional<exact::Rational>& potential = run.moments[std::min(i, run.moments.size() - 1)].potential;
      if (!potential) return {};
      means[i] += *potential / runs.size();
    }
  }
  return means;
}

Trace trace(Report& report, const EvalRequest& given, const TraceRequest& request) {
  const lang::Coupling& coupling = choose(*report.spec, given.coupling);
  const Span place = coupling.span;
  Trace made = {.coupling = &coupling,
                .followed = followed_in(*report.spec, with_deferrals(coupling, hints_of(coupling)), request.show)};
  prover::Prover solver;
  const TimeLimit deadline(given.time_limit);
  try {
    const exact::Instance instance = read_instance(*report.spec, coupling, given.settings, solver);
    Checker({.backend = Backend::Builtin, .refute = false, .time_limit = given.time_limit}).check(report);
    // Hints that do not fit their programs leave no spec, and so no coupling.
    if (!report.spec) return {};
    const Result& result = *std::ranges::find(report.results, &coupling, &Result::coupling);
    made.verdict = result.verdict;
    const kernel::Justification justification = runnable(report, coupling, solver);
    if (justification.is<kernel::rule::Direct>() && justification.premises.at(0).step.is<kernel::rule::Absurd>())
      throw InputError(place, "usage", "no coupling was found that a run could follow",
                       mapped(result.diagnostics, std::mem_fn(&Diagnostic::message)));
    Runner runner(made, justify(justification, coupling), instance, given.limits, solver);
    if (const std::vector<lang::Measure> measures = coupling.measures();
        !measures.empty() && measures[0].conclusion->outcomes().empty()) {
      made.is_lower_bound = measures[0].reversed;
      const exact::Rational bound = runner.at_start(measures[0].bound);
      made.bound = made.is_lower_bound ? 1 - bound : bound;
    }
    add_runs(made, runner, request);
    return made;
  } catch (const OutOfTime&) {
    throw InputError(deadline.explain(place, "while this was run"));
  } catch (const exact::GaveUp& reason) {
    throw InputError(place, "limit", fmt::format("this cannot be run: {}", reason.what()), {"try smaller values"});
  } catch (const kernel::Misapplied& reason) {
    throw InputError(place, "usage", fmt::format("this proof cannot be run: {}", reason.what()));
  } catch (const Stopped& reason) {
    throw InputError(place, "limit", fmt::format("this cannot be run: {}", reason.what()));
  }
}

}  // namespace couplet::check
