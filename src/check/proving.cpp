// The built-in checker on one coupling, and on the theorems of a file that is being edited.
#include "couplet/search/prove.hpp"
#include "couplet/support/library.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/runs.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

/// Why no rule can give a conclusion, if none can.
std::optional<Diagnostic> beyond_the_rules(const lang::Coupling& coupling) {
  if (!has_loop(coupling.programs.left->body) || !hints_of(coupling).laws.empty() ||
      !hints_of(coupling).carried.empty() || coupling.started)
    return std::nullopt;
  for (const lang::Conclusion& each : coupling.conclusions) {
    if (!each.is_exact() || !each.is<lang::conclude::Arithmetic>()) continue;
    if (!each.arithmetic().limits().empty()) continue;
    return {{each.span,
             "no-rule",
             "no rule proves this form of conclusion about a program with a loop",
             {"write `Pr[A] <= e` or `E[f] <= e`, with `<=`, `>=` or `=`, and combine those in a `corollary`; or "
              "give each loop a `law`",
              "`couplet eval` tests it on an instance"}}};
  }
  return std::nullopt;
}

/// What a corollary sees of runs: what holds of each, and if it names nothing, the theorems about its programs.
lang::Terms facts_of_runs(const Report& report, const lang::Fact& corollary) {
  const lang::Spec& spec = *report.spec;
  const lang::Terms formulas = joined({corollary.formula}, formulas_in(*corollary.proof));
  const lang::Terms runs = filtered(free_variables(formulas), lang::is_run);
  lang::Terms facts;
  for (const Result& each : corollary.proof->is_explicit() ? std::span<const Result>() : report.results) {
    if (!spec.is_before(each.span, corollary.span) || !report.proved_so_far->has(each.span)) continue;
    if (each.coupling != nullptr) append(facts, facts_of(*each.coupling));
    if (each.fact != nullptr && each.fact->is_corollary) facts.push_back(each.fact->formula);
  }
  std::erase_if(facts, [&](const lang::Term& each) {
    return std::ranges::none_of(runs, [&](const lang::Term& run) { return mentions(each, run); });
  });
  const lang::Terms reached = free_variables(joined(formulas, facts));
  for (const auto& program : spec.programs) {
    if (contains(reached, run_of(*program))) append(facts, basic_facts_of(*program));
  }
  return facts;
}

/// An error for the first `show` that no obligation of a finished proof calls for.
std::optional<Diagnostic> idle_show(const lang::Coupling& coupling, const derive::Checked& checked) {
  for (const lang::ShowHint& each : hints_of(coupling).shows) {
    if (checked.proved() && !checked.shown.contains(each.span))
      return {
          {each.span,
           "hint",
           fmt::format("this proof has no obligation called `{}`{}", each.code, each.loop ? " at that loop" : ""),
           {"a message ends with the code of its obligation, in brackets"}}};
  }
  return std::nullopt;
}

void advise_induction(const lang::Fact& lemma, Result& result) {
  const auto recurses = [](const lang::Term& term) { return term.is(lang::Op::Call) && term.function().shrinking; };
  for (Diagnostic& failure : result.diagnostics) {
    if (!lemma.induction && !(lemma.proof && lemma.proof->measure) && lang::involves({lemma.formula}, recurses))
      failure.details.emplace_back(
          "a fact about a recursive function usually needs `by induction` on the argument that shrinks");
  }
}

/// The library comes with its arguments, so that the kernel checks them and nobody has to find them again.
bool replay_from_library(Report& report, Result& result, smt::Solver& solver, Seconds time_limit) {
  const lang::Spec& spec = *report.spec;
  if (!is_in_library(spec, result.span)) return false;
  const std::string& file = spec.imports.at(static_cast<std::size_t>(result.span.file) - 1).name;
  logic::Arguments& arguments = report.certificate.arguments.at(result.name);
  arguments = certificate::arguments_in(library_certificate(file), result.name, spec);
  Result tried = result;
  if (arguments.all().empty() ||
      !in_time(tried, time_limit, "on this lemma", [&] { submit(report, tried, solver); }) ||
      tried.verdict != Verdict::Proved)
    return false;
  result = std::move(tried);
  return true;
}

}  // namespace

void prepare(prover::Prover& prover, const lang::Spec& spec, bool is_read) {
  if (is_read) prover.write_for_others();
  const lang::Terms assumptions = assumptions_of(spec);
  for (const lang::Fact& fact : spec.facts) {
    if (!contains(assumptions, fact.formula)) prover.know_lemma(fact.formula);
  }
}

lang::Terms facts_at(const Report& report, const Span& place) {
  lang::Terms facts;
  for (const lang::Fact* fact : report.spec->facts_before(place)) {
    if (fact->assumed || (is_seen_unnamed(*report.spec, *fact) && report.proved_so_far->has(fact->span)))
      facts.push_back(fact->formula);
  }
  return facts;
}

void submit(Report& report, Result& result, smt::Solver& solver) {
  theorems::Environment& environment = *report.proved_so_far;
  const logic::Arguments& arguments = report.certificate.arguments.at(result.name);
  result.checkers = {"builtin"};
  // What a theorem rests on is told once every checker has spoken.
  const auto has_entered = [&](const lang::Item* each) {
    const auto& facts = report.spec->facts;
    const auto fact = std::ranges::find(facts, each->source, &lang::Fact::span);
    return (fact != facts.end() && fact->assumed) || environment.scripts_under(each->source);
  };
  if (!std::ranges::all_of(
          result.fact != nullptr ? theorems_named_by(*result.fact) : theorems_named_by(*result.coupling),
          has_entered))
    return;
  std::optional<theorems::Refusal> refusal;
  try {
    refusal = result.coupling == nullptr
                  ? environment.prove(*result.fact, arguments, solver)
                  : environment.prove(*result.coupling, report.certificate.justifications.at(result.name),
                                      arguments, solver);
  } catch (const InputError& error) {
    refusal = theorems::Refusal{{result.span, "certificate", {}, error.what()}};
  }
  result.scripts = environment.scripts_under(result.span).value_or(theorems::Scripts());
  if (!result.scripts.empty())
    result.diagnostics.push_back({result.span,
                                  "script",
                                  fmt::format("only EasyCrypt can check the script of {}",
                                              listed({result.scripts.begin(), result.scripts.end()}, "and")),
                                  {"with `easycrypt` on PATH, couplet has it do so"}});
  const bool is_told = refusal && code_of(refusal->blame) != "dependency";
  result.verdict = environment.has(result.span)     ? Verdict::Proved
                   : is_told && !refusal->undecided ? Verdict::Failed
                                                    : Verdict::Unknown;
  if (is_told)
    result.diagnostics.push_back({refusal->blame.span, refusal->undecided ? "undecided" : code_of(refusal->blame),
                                  "the kernel does not accept this proof: " + message_of(refusal->blame)});
}

void argue_again(Report& report, Result& result, prover::Prover& prover, Seconds time_limit) {
  const bool of_runs = result.fact != nullptr && result.fact->is_corollary;
  derive::Discharger discharger(
      prover, joined(facts_at(report, result.span), of_runs ? facts_of_runs(report, *result.fact) : lang::Terms()),
      2);
  const auto argue = [&] {
    if (const lang::Fact* fact = result.fact) {
      const kernel::Obligations due =
          fact->script.empty() ? kernel::lemma_obligations(*fact) : kernel::Obligations();
      fact->proof&& due.size() == 1 ? discharger.discharge({}, due[0], *fact->proof)
                                    : discharger.discharge({}, due);
    } else {
      try {
        derive::Checked checked(*result.coupling, report.certificate.justifications.at(result.name), discharger);
        discharger.failures = std::move(checked.failures);
        discharger.arguments = std::move(checked.arguments);
      } catch (const kernel::Misapplied&) {
        // The kernel says so itself.
      } catch (const InputError&) {
        // Likewise.
      }
    }
    report.certificate.arguments.at(result.name) = discharger.arguments;
    if (discharger.failures.empty()) submit(report, result, prover.solver());
  };
  if (in_time(result, time_limit,
              result.coupling == nullptr ? "on this lemma" : "while its certificate was checked", argue))
    record(result, discharger.failures, *report.spec, time_limit);
}

void prove_fact(Report& report, Result& result, prover::Prover& prover, Seconds time_limit) {
  if (replay_from_library(report, result, prover.solver(), time_limit)) return;
  argue_again(report, result, prover, time_limit);
  advise_induction(*result.fact, result);
}

bool start_results(Report& report, prover::Prover& solver, Seconds time_limit, const Settled& settled) {
  if (!list_results(report, solver, time_limit, settled)) return false;
  for (Result& result : report.results) {
    if (result.fact != nullptr && !result.fact->is_corollary && !settled.contains(result.name))
      prove_fact(report, result, solver, time_limit);
  }
  return true;
}

bool has_calls(const lang::Coupling& coupling) {
  return !coupling.programs.left->written.empty() && !coupling.programs.right->written.empty();
}

std::optional<Diagnostic> prove_coupling(Report& report, Result& result, prover::Prover& solver,
                                         const Options& options) {
  kernel::Justification& justification = report.certificate.justifications.at(result.name);
  const auto give_up = [&](const Diagnostic& why) {
    result.checkers = {"builtin"};
    result.diagnostics = {why};
    justification = kernel::directly({{kernel::rule::Absurd(), result.span}});
  };
  if (const auto why = beyond_the_rules(*result.coupling)) {
    give_up(*why);
    return std::nullopt;
  }
  try {
    derive::Problem problem = {*report.spec, *result.coupling, facts_at(report, result.span), solver,
                               is_read(options)};
    if (has_calls(*result.coupling))
      problem.proved = couplings_at(report, result.span, result.coupling->ratio() != nullptr);
    std::optional<derive::Attempt> attempt;
    const auto find_and_submit = [&] {
      attempt = search::prove(problem, options.infer);
      justification = attempt->checked.justification;
      report.certificate.arguments.at(result.name) = attempt->checked.arguments;
      if (attempt->checked.proved()) submit(report, result, solver.solver());
    };
    if (in_time(result, options.time_limit,
                options.infer ? "in the search for a proof" : "while the hints were followed", find_and_submit)) {
      if (auto idle = idle_show(*result.coupling, attempt->checked)) return idle;
      record(result, *attempt, *report.spec, options.time_limit);
    } else {
      give_up(Diagnostic(result.diagnostics.at(0)));
    }
  } catch (const InputError& error) {
    if (error.diagnostic().code != "mean") return error.diagnostic();
    // The spec is in order, and the claim may yet be refuted.
    give_up(error.diagnostic());
  } catch (const kernel::Misfit& misfit) {
    give_up({misfit.blame.span, code_of(misfit.blame), message_of(misfit.blame)});
    if (misfit.blame.fault.starts_with("defer")) result.verdict = Verdict::Failed;
  } catch (const kernel::Misapplied& error) {
    // The fault is ours, and the other theorems should still get their verdicts.
    give_up({result.span,
             "internal",
             std::string("internal error: the kernel refused a step of our proof: ") + error.what(),
             {"this is a bug in couplet, and says nothing of your claim"}});
  }
  return std::nullopt;
}

void check_one_by_one(Report& report, const Settled& settled, prover::Prover& solver, Seconds time_limit,
                      const std::function<void(const Result&)>& on_result) {
  if (!report.spec) return;
  prepare(solver, *report.spec, false);
  if (!start_results(report, solver, time_limit, settled)) return;
  std::vector<Result*> unproved;
  for (Result& result : report.results) {
    if (settled.contains(result.name)) continue;
    if (result.coupling != nullptr) {
      if (const auto misfit = prove_coupling(report, result, solver, {.time_limit = time_limit}))
        result.diagnostics = {*misfit};
    } else if (result.fact->is_corollary) {
      prove_fact(report, result, solver, time_limit);
    }
    settle_dependencies(report, result);
    if (result.verdict != Verdict::Proved && !result.checkers.empty()) {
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
