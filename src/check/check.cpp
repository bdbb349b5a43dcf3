#include "couplet/check/check.hpp"

#include <fmt/core.h>

#include "couplet/support/files.hpp"
#include "couplet/support/parallel.hpp"
#include "couplet/support/process.hpp"
#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/support/time_limit.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/syntax/read.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

/// Whether there is nothing that EasyCrypt could be asked about.
bool has_no_proof(const Result& result) {
  // A proof in steps that has a gap gives no argument.
  const bool is_written = result.fact != nullptr && result.fact->proof;
  return std::ranges::any_of(result.diagnostics, [&](const Diagnostic& each) {
    if (result.fact != nullptr) return is_written && each.code != "script";
    return each.code == "timeout" || each.code == "limit" || each.code == "no-rule" || each.code == "step" ||
           each.code == "mean" || each.code == "mean-stopping";
  });
}

/// A definition that the kernel does not admit is bad input.
Diagnostics find_refused(const lang::Spec& spec) {
  Diagnostics refused = kernel::find_inadmissible(spec);
  const auto counts_down = [](const auto& each) { return each->recurses_on(lang::Kind::Int); };
  if (!refused.empty() || std::ranges::none_of(spec.functions, counts_down)) return refused;
  smt::Solver solver;
  if (const auto endless = theorems::find_endless_recursion(spec, solver))
    refused.push_back({endless->blame.span,
                       code_of(endless->blame),
                       message_of(endless->blame),
                       {"write it as in `m > 0 ? ... f(m - 1) ... : ...`"}});
  return refused;
}

}  // namespace

Diagnostics Result::as_written() const {
  const auto written = [&](const std::string& text) {
    return coupling != nullptr ? lang::as_written(*coupling, text) : text;
  };
  return mapped(diagnostics, [&](Diagnostic each) {
    each.message = written(each.message);
    each.details = mapped(each.details, written);
    return each;
  });
}

Diagnostics Report::all_diagnostics() const {
  Diagnostics all = diagnostics;
  for (const Result& result : results) append(all, result.as_written());
  for (Diagnostic& diagnostic : all) {
    if (diagnostic.file.empty()) diagnostic.file = path_of(diagnostic.span);
  }
  return all;
}

const std::string& Report::path_of(const Span& span) const {
  return span.file == 0 ? path : imported.sources.at(static_cast<std::size_t>(span.file) - 1).path();
}

const Source* Report::source_at(const std::string& file) const {
  if (source && source->path() == file) return &*source;
  const auto found = std::ranges::find(imported.sources, file, &Source::path);
  return found == imported.sources.end() ? nullptr : &*found;
}

std::string Report::digest() const {
  std::string whole = sha256(source->bytes());
  for (const Source& each : imported.sources) whole = sha256(whole + sha256(each.bytes()));
  return whole;
}

bool Report::is_worth_telling(const Result& result) const {
  return result.verdict != Verdict::Proved || !is_in_library(*spec, result.span);
}

bool Report::proved() const {
  return spec &&
         std::ranges::all_of(results, [](const Result& result) { return result.verdict == Verdict::Proved; });
}

bool Report::proved_up_to_scripts() const {
  return spec && std::ranges::all_of(results, [&](const Result& each) {
           return proved_so_far->scripts_under(each.span).has_value();
         });
}

emitter::Selection Report::selection() const {
  emitter::Selection all = {.couplings = {}, .detailed = certificate.detailed};
  for (const auto& coupling : spec->couplings)
    all.couplings[coupling.get()] = &certificate.justifications.at(coupling->name);
  all.argument_for = [this](const std::string& theorem, const logic::Sequent& goal) {
    const auto found = certificate.arguments.find(theorem);
    return found == certificate.arguments.end() ? nullptr : found->second.find(goal);
  };
  return all;
}

emitter::Selection Report::open_selection() {
  emitter::Selection all = selection();
  all.argument_for = [this, stored = all.argument_for, made = std::make_shared<std::optional<prover::Prover>>()](
                         const std::string& theorem, const logic::Sequent& goal) {
    logic::Arguments::Entry argued = stored(theorem, goal);
    if (argued) return argued;
    const auto is_lemma = [&](const lang::Term& each) {
      return std::ranges::any_of(spec->facts,
                                 [&](const lang::Fact& fact) { return !fact.assumed && fact.formula == each; });
    };
    if (!lang::needs_laws(joined(filtered(goal.hypotheses, std::not_fn(is_lemma)), {goal.goal}))) return argued;
    if (!*made) prepare(made->emplace(), *spec, true);
    argued = (*made)->check({goal.hypotheses, goal.goal, {}, prover::Effort::Full}).argued;
    if (argued) certificate.arguments[theorem].add(argued = certificate::as_stored(*argued, *spec));
    return argued;
  };
  return all;
}

Report load(const std::string& path, Seconds time_limit) {
  try {
    return load(load_source(path), files_for(path), time_limit);
  } catch (const InputError& error) {
    return {.path = path, .diagnostics = {error.diagnostic()}};
  }
}

Report load(Source source) {
  const syntax::Files files = files_for(source.path());
  return load(std::move(source), files);
}

Report load(Source source, const syntax::Files& files, Seconds time_limit) {
  syntax::Reading reading;
  // However little time the proofs get, a spec of ordinary size is read.
  const TimeLimit deadline(std::max(time_limit, Seconds(2)));
  try {
    reading = syntax::read_spec(source, files);
    if (const Diagnostics refused = reading.spec ? find_refused(*reading.spec) : Diagnostics(); !refused.empty()) {
      append(reading.diagnostics, refused);
      reading.spec = nullptr;
    }
  } catch (const OutOfTime&) {
    reading = {nullptr, {deadline.explain({}, "while this spec was read")}};
  }
  std::string path = source.path();
  return {std::move(path),
          std::move(source),
          std::move(reading.spec),
          std::move(reading.diagnostics),
          {},
          {},
          std::move(reading.imported),
          std::move(reading.bound)};
}

Checker::Checker(Options options) : options_(std::move(options)) {
  if (options_.backend != Backend::Auto) return;
  const bool named = options_.easycrypt != Options().easycrypt;
  options_.backend = named || find_program(options_.easycrypt) ? Backend::Both : Backend::Builtin;
}

const driver::Installation& Checker::installation() {
  std::call_once(discovered_, [&] { installation_ = driver::discover(options_.easycrypt, options_.time_limit); });
  return installation_;
}

std::string Checker::who_checked(const Result& result) {
  std::vector<std::string> names;
  for (const std::string& name : result.checkers) {
    // It has read the statement, but not the script.
    if (name == "builtin" && result.checkers.size() > 1 && result.fact != nullptr && !result.fact->script.empty())
      continue;
    names.push_back(name == "builtin" ? "the built-in checker"
                                      : driver::name_with(installation().configuration.version) +
                                            (result.cached ? " (cached: this proof is unchanged)" : ""));
  }
  if (result.verdict == Verdict::Refuted) names.emplace_back("exact evaluation");
  return names.empty() ? "not checked" : "checked by " + join(names, " and ");
}

driver::RunOptions Checker::run_options(const std::string& file) const {
  return {
      .time_limit = options_.time_limit, .cache = options_.cache, .on_progress = [this, file](int line, int lines) {
        if (options_.on_progress) options_.on_progress(file, line, lines);
      }};
}

void Checker::normalize(Report& report) {
  report.certificate.spec_sha256 = report.digest();
  try {
    report.certificate = certificate::from_json(to_json(report.certificate, *report.spec), *report.spec,
                                                report.certificate.spec_sha256);
  } catch (const InputError&) {
    // A midpoint is past the front end's limits. It can still be emitted, though not bundled.
  }
}

emitter::Document Checker::write(const Report& report, const std::string& source_name,
                                 const emitter::Selection& selection) const {
  const auto unwritten = [&](Diagnostic why) {
    why.file = report.path_of(why.span);
    return Unwritten(why);
  };
  emitter::Document document;
  const TimeLimit deadline(options_.time_limit * std::max<std::size_t>(1, report.results.size()));
  try {
    document = emit(*report.spec, source_name, selection);
  } catch (const OutOfTime&) {
    throw unwritten(deadline.explain({}, "while the proofs were written"));
  } catch (const Stopped& why) {
    throw unwritten({{}, "limit", why.what()});
  }
  return document;
}

void Checker::ask_easycrypt(Report& report) {
  const bool alone = options_.backend == Backend::EasyCrypt;
  normalize(report);
  emitter::Selection selection = report.open_selection();
  driver::RunOptions run = run_options(report.path);
  for (const Result& result : report.results) {
    if (result.verdict == Verdict::Proved || report.proved_so_far->scripts_under(result.span)) continue;
    if (alone && result.diagnostics.empty()) continue;
    if (alone && !has_no_proof(result)) {
      // It is likely to fail, so it is set out to fail at the right line, and soon.
      constexpr int brief_seconds = 5;
      selection.detailed.insert(result.name);
      run.prover_seconds = brief_seconds;
    } else {
      selection.omitted.insert(result.name);
      selection.couplings.erase(result.coupling);
    }
  }
  if (selection.omitted.size() == report.results.size()) return;
  const Rulings rulings = judge(*report.spec, report.file_name(), selection, installation(), run);
  for (Result& result : report.results) {
    if (const auto ruling = rulings.theorems.find(result.name); ruling != rulings.theorems.end()) {
      record(result, ruling->second, alone);
    } else if (alone && !has_no_proof(result)) {
      result = {.name = result.name, .span = result.span, .coupling = result.coupling, .fact = result.fact};
    }
    if (result.verdict != Verdict::Proved || !rulings.selection.detailed.contains(result.name) ||
        !report.certificate.detailed.insert(result.name).second)
      continue;
    result.diagnostics.push_back({result.span,
                                  "detailed",
                                  "EasyCrypt accepted this proof with each obligation stated by itself; `couplet "
                                  "emit --detailed` writes it so",
                                  {},
                                  Severity::Note});
  }
}

void Checker::check(Report& report) {
  prover::Prover solver;
  check(report, solver, options_.jobs);
}

void Checker::check(Report& report, prover::Prover& first_solver, unsigned jobs) {
  if (!report.spec) return;
  prepare(first_solver, *report.spec, is_read(options_));
  if (!start_results(report, first_solver, options_.time_limit)) return;
  std::vector<Result*> couplings;
  for (Result& result : report.results) {
    if (options_.detailed) report.certificate.detailed.insert(result.name);
    if (result.coupling != nullptr) couplings.push_back(&result);
  }
  if (report.results.empty())
    report.diagnostics.push_back(
        {{}, "nothing-to-prove", "this file states no coupling, no claim and no lemma", {}, Severity::Warning});

  // Each coupling has a solver to itself, so that its proof does not depend on the order of the threads.
  std::vector<std::optional<Diagnostic>> misfits(couplings.size());
  // One that goes `via` a program asks so little that it waits for the first solver instead.
  const auto is_via = [&](std::size_t i) {
    return couplings[i]->coupling->via || hints_of(*couplings[i]->coupling).mixing;
  };
  const auto waits = [&](std::size_t i) {
    const auto& ratio = hints_of(*couplings[i]->coupling).ratio;
    return is_via(i) || has_calls(*couplings[i]->coupling) || (ratio && ratio->rare);
  };
  const auto prove = [&](std::size_t i) {
    std::optional<prover::Prover> own;
    prover::Prover& solver = i == 0 || is_via(i) ? first_solver : own.emplace();
    if (own) prepare(*own, *report.spec, is_read(options_));
    misfits[i] = prove_coupling(report, *couplings[i], solver, options_);
  };
  for_each_index(couplings.size(), jobs, [&](std::size_t i) {
    if (!waits(i)) prove(i);
  });
  for (std::size_t i = 0; i < couplings.size(); ++i) {
    if (waits(i)) prove(i);
  }
  Diagnostics errors;
  for (const auto& each : misfits) {
    if (each) errors.push_back(*each);
  }
  if (!errors.empty()) return reject(report, errors);
  for (Result& result : report.results) {
    if (result.fact != nullptr && result.fact->is_corollary)
      prove_fact(report, result, first_solver, options_.time_limit);
  }

  if (uses_easycrypt()) {
    // What is stored must not depend on who else has checked it.
    certificate::Certificate found = report.certificate;
    ask_easycrypt(report);
    found.detailed = report.certificate.detailed;
    report.certificate = std::move(found);
  }
  settle_dependencies(report);
  if (!options_.refute) return;
  // Each looks at the verdicts of the others, so all are told at the end.
  std::vector<Result> tried = filtered(report.results, [](const Result& result) {
    return result.verdict != Verdict::Proved &&
           !contains(mapped(result.diagnostics, std::mem_fn(&Diagnostic::code)), "easycrypt-unavailable");
  });
  for_each_index(tried.size(), jobs, [&](std::size_t i) { try_to_refute(report, tried[i], options_.time_limit); });
  for (Result& each : tried) *std::ranges::find(report.results, each.name, &Result::name) = std::move(each);
}

void Checker::recheck(Report& report) const {
  prover::Prover prover;
  prepare(prover, *report.spec, true);
  if (!list_results(report, prover, options_.time_limit)) return;
  for (Result& result : report.results) {
    if (!report.certificate.has_arguments) {
      argue_again(report, result, prover, options_.time_limit);
      continue;
    }
    in_time(result, options_.time_limit, "while its certificate was checked",
            [&] { submit(report, result, prover.solver()); });
  }
  report.certificate.has_arguments = true;
  settle_dependencies(report);
}

std::vector<Report> Checker::check_files(const std::vector<std::string>& paths,
                                         const std::function<void(const Report&)>& on_report) {
  std::vector<Report> reports(paths.size());
  std::vector<bool> ready(paths.size());
  std::size_t shown = 0;
  std::mutex showing;
  const unsigned jobs_a_file =
      std::max(1U, options_.jobs / static_cast<unsigned>(std::max<std::size_t>(1, paths.size())));
  for_each_index(paths.size(), options_.jobs, [&](std::size_t i) {
    // Starting Z3 takes about as long as parsing, so a spare core does one of them.
    std::optional<prover::Prover> solver;
    for_each_index(2, jobs_a_file, [&](std::size_t task) {
      if (task == 0) solver.emplace();
      if (task == 1) reports[i] = load(paths[i], options_.time_limit);
    });
    check(reports[i], *solver, jobs_a_file);
    const std::lock_guard lock(showing);
    for (ready[i] = true; shown < paths.size() && ready[shown]; ++shown) on_report(reports[shown]);
    if (options_.last_run && shown == paths.size()) solver->solver().abandon();
  });
  return reports;
}

}  // namespace couplet::check
