// From what each checker found to a verdict and its messages.
#include <fmt/core.h>

#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/support/time_limit.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/proofs.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

const Result& result_named(const Report& report, const std::string& name) {
  return *std::ranges::find(report.results, name, &Result::name);
}

void note(Result& result, const std::string& code, const std::string& message,
          std::vector<std::string> details = {}) {
  result.diagnostics.push_back({result.span, code, message, std::move(details), Severity::Note});
}

/// What a search that found no counterexample can honestly say.
std::string what_was_seen(const exact::Refutation& refutation) {
  std::vector<std::string> parts;
  if (refutation.held > 0)
    parts.push_back(
        fmt::format("the claim held on {} evaluated exactly", counted(refutation.held, "small instance")));
  if (refutation.cut_short > 0) {
    parts.push_back(fmt::format("the evaluation of {} was cut short, and what it left out could change the answer",
                                counted(refutation.cut_short, parts.empty() ? "small instance" : "other")));
  }
  if (parts.empty()) parts = {"no small instance could be evaluated, so nothing is known about the claim itself"};
  if (refutation.improper > 0)
    parts.push_back(fmt::format("on {} a draw was not proper", counted(refutation.improper, "other")));
  return join(parts, "; ");
}

/// A theorem that couplet has stated for a claim may be false where the claim is true.
std::string what_is_false(const Result& result, const lang::Spec& spec) {
  if (result.fact != nullptr) return fmt::format("this {} is false", kind_of(result));
  if (stated_by(spec, *result.coupling) == nullptr) return "this claim is false";
  if (stated_by(spec, *result.coupling)->ratio() != nullptr) return "these runs are likelier than `delta`";
  return result.coupling->is_claim() ? "this distribution is not stationary"
                                     : "two starts are farther apart than this bound";
}

}  // namespace

void reject(Report& report, const Diagnostics& errors) {
  append(report.diagnostics, errors);
  report.results.clear();
  report.certificate = {};
  report.spec = nullptr;
}

std::vector<const lang::Coupling*> couplings_at(const Report& report, const Span& place, bool is_approximate) {
  std::vector<const lang::Coupling*> proved;
  for (const Result& each : report.results) {
    if (each.coupling != nullptr && each.verdict == Verdict::Proved && each.coupling->parameters.empty() &&
        (is_approximate ? kernel::serves_calls(*each.coupling) : each.coupling->is_relational()) &&
        report.spec->is_before(each.span, place))
      proved.push_back(each.coupling);
  }
  return proved;
}

bool in_time(Result& result, Seconds time_limit, const std::string& doing, const std::function<void()>& work) {
  const TimeLimit deadline(time_limit);
  try {
    work();
    return true;
  } catch (const OutOfTime&) {
    result.diagnostics = {deadline.explain(result.span, doing)};
  } catch (const Stopped& why) {
    result.diagnostics = {{result.span, "limit", why.what()}};
  }
  result.checkers = {"builtin"};
  result.verdict = Verdict::Unknown;
  return false;
}

bool list_results(Report& report, prover::Prover& solver, Seconds time_limit, const Settled& settled) {
  const lang::Spec& spec = *report.spec;
  try {
    const TimeLimit deadline(time_limit / 4);
    if (const Diagnostics errors = find_contradictions(spec, solver); !errors.empty()) {
      reject(report, errors);
      return false;
    }
    append(report.diagnostics, find_endless_loops(spec, solver));
  } catch (const Stopped&) {
    // Both looks are made only as far as the solver can tell.
  }
  report.proved_so_far = std::make_unique<theorems::Environment>(spec);
  for (const lang::Fact& fact : spec.facts) {
    if (!fact.assumed) report.results.push_back({.name = fact.name, .span = fact.span, .fact = &fact});
  }
  for (const auto& coupling : spec.couplings) {
    report.results.push_back({coupling->name, coupling->span, coupling.get()});
    report.certificate.justifications.try_emplace(coupling->name, kernel::directly({}));
  }
  std::ranges::sort(report.results, {}, &Result::span);
  for (Result& result : report.results) {
    report.certificate.arguments.try_emplace(result.name);
    if (settled.contains(result.name)) result.verdict = settled.at(result.name);
    if (result.verdict == Verdict::Proved) report.proved_so_far->recall(result.span);
  }
  return true;
}

void record(Result& result, const Ruling& ruling, bool alone) {
  using Outcome = driver::Run::Result;
  const bool is_script = result.fact != nullptr && !result.fact->script.empty();
  const bool kernel_agreed = result.verdict == Verdict::Proved || !result.scripts.empty();
  // Under EasyCrypt alone, what the kernel found only adds detail to the same complaint.
  const Diagnostics kernel_said = std::exchange(result.diagnostics, {});
  if (alone) result.checkers.clear();
  result.cached = ruling.cached;
  if (ruling.result == Outcome::Unknown) {
    result.verdict = Verdict::Unknown;
    result.diagnostics.push_back({result.span, "easycrypt-unavailable", ruling.message});
    return;
  }
  result.checkers.emplace_back("easycrypt");
  result.verdict = ruling.result == Outcome::Accepted ? Verdict::Proved : Verdict::Failed;
  if (ruling.result == Outcome::Accepted) return;
  if (is_script)
    return result.diagnostics.push_back({result.span,
                                         "script",
                                         "EasyCrypt rejects this script: " + ruling.message,
                                         {"`couplet emit` prints the goal that it starts from"}});

  const std::string bug =
      "the built-in checker accepts this proof, so this is a bug in couplet's emitter, or a goal beyond "
      "EasyCrypt's provers; please report it with the spec";
  for (const kernel::Blame& blame : ruling.blames) {
    Diagnostic diagnostic = {blame.span, code_of(blame), message_of(blame)};
    const auto same = std::ranges::find_if(kernel_said, [&](const Diagnostic& each) {
      return each.span == blame.span && each.code == code_of(blame);
    });
    if (same != kernel_said.end()) diagnostic = *same;
    diagnostic.details.push_back("EasyCrypt: " + ruling.message);
    if (kernel_agreed) diagnostic.details.push_back(bug);
    add_once(result.diagnostics, diagnostic);
  }
  if (ruling.blames.empty()) {
    result.diagnostics.push_back(
        {ruling.span.line > 0 ? ruling.span : result.span,
         "emitter-bug",
         "EasyCrypt rejects the generated proof: " + ruling.message,
         {kernel_agreed ? bug : "this is a bug in couplet's emitter; please report it with the spec"}});
  }
  append(result.diagnostics, filtered(kernel_said, [](const Diagnostic& each) {
           return each.severity == Severity::Note || each.code == "internal";
         }));
}

std::vector<std::pair<std::string, Span>> theorems_under(const Report& report, const Result& result) {
  std::vector<std::pair<std::string, Span>> under;
  for (const lang::Item* item :
       result.fact != nullptr ? theorems_named_by(*result.fact) : theorems_named_by(*result.coupling)) {
    if (contains(mapped(report.results, std::mem_fn(&Result::span)), item->source))
      under.emplace_back(item->name, item->span);
  }
  if (result.coupling == nullptr) return under;
  for (const auto& [stage, place] :
       couplings_used(report.certificate.justifications.at(result.name), *result.coupling))
    under.emplace_back(stage->name, place);
  return under;
}

void settle_dependencies(const Report& report, Result& result) {
  for (const auto& [name, place] : theorems_under(report, result)) {
    const Result& other = result_named(report, name);
    // A script that nobody has checked yet is told once.
    const bool is_told = !other.scripts.empty() && other.verdict == Verdict::Unknown && !result.scripts.empty();
    if (other.verdict == Verdict::Proved) result.scripts.insert(other.scripts.begin(), other.scripts.end());
    if (other.verdict == Verdict::Proved || (is_told && result.verdict != Verdict::Proved)) continue;
    result.verdict = std::max(result.verdict, std::min(other.verdict, Verdict::Failed));
    std::erase_if(result.diagnostics, [](const Diagnostic& each) { return each.code == "script"; });
    add_once(result.diagnostics,
             {place, "dependency", fmt::format("this goes through `{}`, which is not proved", name)});
  }
}

void settle_dependencies(Report& report) {
  for (Result& result : report.results) settle_dependencies(report, result);
}

void try_to_refute(const Report& report, Result& result, Seconds time_limit) {
  const lang::Coupling coupling = result.coupling != nullptr ? *result.coupling : exact::as_claim(*result.fact);
  const bool is_explicit = result.fact != nullptr && (!result.fact->script.empty() ||
                                                      (result.fact->proof && result.fact->proof->is_explicit()));
  for (const lang::Fact* fact : report.spec->facts_before(result.span)) {
    if (fact->assumed || is_explicit || !is_seen_unnamed(*report.spec, *fact) ||
        result_named(report, fact->name).verdict == Verdict::Proved)
      continue;
    note(result, "dependency",
         fmt::format("the lemma `{}` is not proved, so this proof could not use it", fact->name));
  }
  prover::Prover solver;
  const exact::Refutation refutation = [&] {
    const TimeLimit deadline(time_limit / 2);
    return exact::refute(*report.spec, coupling, solver);
  }();
  if (refutation.unmet) {
    result.diagnostics.push_back(
        {*refutation.unmet,
         "held",
         "the claim is false unless this assumption cannot be met, and no values were found "
         "that meet it",
         {},
         Severity::Note});
    return;
  }
  if (!refutation.counterexample) {
    if (result.fact != nullptr && (refutation.held == 0 || !result.scripts.empty())) return;
    const bool has_rule = !contains(mapped(result.diagnostics, std::mem_fn(&Diagnostic::code)), "no-rule");
    const bool blames_proof = has_rule && refutation.held > 0 && refutation.cut_short + refutation.improper == 0;
    note(result, "held",
         what_was_seen(refutation) + (blames_proof ? ", so the fault may well be in the proof" : ""));
    return;
  }
  const exact::Counterexample& found = *refutation.counterexample;
  const std::vector<std::string> settings = settings_of(coupling, found.instance);
  std::string command = "couplet eval " + shell_quoted(report.path);
  if (report.spec->couplings.size() > 1 || result.fact != nullptr)
    command += " --coupling " + shell_quoted(coupling.name);
  for (const std::string& setting : settings) command += " --set " + shell_quoted(setting);
  // The user has not claimed a theorem that couplet has stated, and their own claim may yet be true.
  const bool is_stated = result.coupling != nullptr && stated_by(*report.spec, coupling) != nullptr;
  result.verdict = is_stated ? Verdict::Failed : Verdict::Refuted;
  // No hint that is missing would help.
  std::erase_if(result.diagnostics, [](const Diagnostic& each) {
    return each.severity == Severity::Note || each.code == "mean-stopping" ||
           each.message.find("none was found") != std::string::npos;
  });
  // No step will prove it.
  for (Diagnostic& each : result.diagnostics) {
    if (each.details.size() >= 2 && each.details.back().starts_with(pasted_hint))
      each.details.resize(each.details.size() - 2);
  }
  result.diagnostics.insert(result.diagnostics.begin(),
                            {found.span, is_stated ? "via" : "refuted",
                             fmt::format("{}{}", what_is_false(result, *report.spec),
                                         settings.empty() ? "" : " when " + join(settings, ", ")),
                             filtered<std::string>({found.explanation, "to see it again: " + command},
                                                   std::not_fn(&std::string::empty))});
}

const char* kind_of(const Result& result) {
  if (result.fact != nullptr) return result.fact->is_corollary ? "corollary" : "lemma";
  return result.coupling->is_claim() ? "claim" : "coupling";
}

std::string verdict_of(const Result& result) {
  if (result.verdict != Verdict::Proved || result.scripts.empty()) return name_of(result.verdict);
  return fmt::format("proved (only EasyCrypt checked: {})",
                     join(std::vector(result.scripts.begin(), result.scripts.end()), ", "));
}

const char* name_of(Verdict verdict) {
  constexpr std::array<const char*, 4> names = {"proved", "unknown", "failed", "refuted"};
  return names.at(static_cast<std::size_t>(verdict));
}

int exit_status(const std::vector<Report>& reports) {
  Verdict worst = Verdict::Proved;
  for (const Report& report : reports) {
    if (!report.spec) return 2;
    for (const Result& result : report.results) worst = std::max(worst, result.verdict);
  }
  if (worst == Verdict::Unknown) return 3;
  return worst == Verdict::Proved ? 0 : 1;
}

std::string shell_quoted(const std::string& word) {
  const bool plain = !word.empty() && std::ranges::all_of(word, [](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 ||
           std::string_view("_-./").find(byte) != std::string_view::npos;
  });
  return plain ? word : "'" + replaced(word, "'", "'\\''") + "'";
}

}  // namespace couplet::check
