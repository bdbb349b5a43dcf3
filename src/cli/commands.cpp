#include "commands.hpp"

#include <thread>

#include <fmt/core.h>

#include "couplet/artifact/bundle.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/source.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"

namespace couplet::cli {
namespace {

using check::Backend;
using check::Checker;
using check::Report;

std::vector<Report> check_and_print(Checker& checker, const std::vector<std::string>& files, Output& output) {
  return checker.check_files(files, [&](const Report& report) { output.report(report, checker); });
}

check::Options builtin_only(check::Options options) {
  options.backend = Backend::Builtin;
  return options;
}

void warn_of_hidden_theories(const std::vector<Report>& reports, Output& output) {
  for (const Report& report : reports) {
    const std::string stem = fs::path(report.path).stem().string();
    if (!report.spec || !emitter::hides_theory(stem)) continue;
    output.diagnostic({{},
                       "file-name",
                       fmt::format("EasyCrypt would take {}.ec for a part of its own library", stem),
                       {"rename the spec before you run `easycrypt` by hand in that folder"},
                       Severity::Warning,
                       report.path});
  }
}

/// Editors save in many ways, some by replacing the file, so the content is what is watched.
std::optional<std::string> content_of(const std::string& path) {
  try {
    return read_file(path, limits::file_bytes);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A spec, and the files that it imports or has tried to, each with its content.
using Watched = std::map<std::string, std::optional<std::string>>;

Watched as_they_are(Watched files) {
  for (auto& [path, content] : files) content = content_of(path);
  return files;
}

/// The content is what was checked, so that a save during the check is not missed.
Watched files_of(const Report& report, const std::optional<std::string>& content) {
  Watched files = {{report.path, report.source ? report.source->bytes() : content}};
  for (const auto& [route, number] : report.imported.routes) {
    const std::string path = (fs::path(report.path).parent_path() / route).string();
    files.emplace(path, number == 0 ? content_of(path)
                                    : report.imported.sources.at(static_cast<std::size_t>(number) - 1).bytes());
  }
  return files;
}

[[noreturn]] void watch(Checker& checker, const std::vector<std::string>& files, Output& output) {
  constexpr std::chrono::milliseconds pause(100);
  std::map<std::string, Watched> checked;
  for (std::vector<std::string> changed = files;; std::this_thread::sleep_for(pause)) {
    if (!changed.empty()) {
      const auto before = mapped(changed, content_of);
      const std::vector<Report> reports = check_and_print(checker, std::exchange(changed, {}), output);
      for (std::size_t i = 0; i < reports.size(); ++i) checked[reports[i].path] = files_of(reports[i], before[i]);
      output.line("watching for changes; Ctrl-C stops");
      output.finish();
    }
    for (const std::string& file : files) {
      const Watched now = as_they_are(checked[file]);
      if (now == checked[file]) continue;
      // A save may be half done, so it is given a moment to settle.
      std::this_thread::sleep_for(pause);
      if (now == as_they_are(now)) changed.push_back(file);
    }
  }
}

}  // namespace

int check_command(const Arguments& arguments, Output& output) {
  check::Options options = arguments.options;
  options.verdicts_only = true;
  options.last_run = !arguments.watch;
  Checker checker(options);
  if (arguments.watch) watch(checker, arguments.files, output);
  return exit_status(check_and_print(checker, arguments.files, output));
}

int emit_command(const Arguments& arguments, Output& output) {
  Checker checker(builtin_only(arguments.options));
  std::vector<Report> reports = check_and_print(checker, arguments.files, output);
  const std::vector<std::string> written = artifact::write_proofs(reports, checker, arguments.folder);
  warn_of_hidden_theories(reports, output);
  output.field("files") = written;
  for (const std::string& path : written)
    output.line(fmt::format("wrote {}, which EasyCrypt has not checked", path));
  return exit_status(reports);
}

int hints_command(const Arguments& arguments, Output& output) {
  Checker checker(builtin_only(arguments.options));
  const std::vector<Report> reports = checker.check_files(
      arguments.files, [&](const Report& report) { output.report(report, checker, output.is_json()); });
  const Report& report = reports.front();
  if (!report.spec) return exit_status(reports);
  std::vector<search::Completion> completions;
  for (const check::Result& result : report.results) {
    if (result.coupling != nullptr && result.span.file == 0 && result.verdict == check::Verdict::Proved) {
      completions.push_back({result.coupling, &result.hints,
                             offset_in(*report.source, result.coupling->end.line, result.coupling->end.column)});
    }
  }
  std::string text = search::with_hints(report.source->text(), *report.spec, completions);
  output.field("text") = text;
  if (text.ends_with('\n')) text.pop_back();
  output.line(text);
  return exit_status(reports);
}

int bundle_command(const Arguments& arguments, Output& output) {
  artifact::check_replaceable(arguments.folder);
  check::Options options = arguments.options;
  // A bundle's certificates must pass the kernel, whoever else checks them.
  if (options.backend == Backend::EasyCrypt) options.backend = Backend::Both;
  Checker checker(options);
  std::vector<Report> reports = check_and_print(checker, arguments.files, output);
  if (const int status = exit_status(reports); status != 0) {
    output.diagnostic({{},
                       "unproved",
                       "no bundle was written: it may hold only what is proved",
                       {},
                       Severity::Error,
                       arguments.folder});
    return status;
  }
  artifact::write_bundle(reports, checker, arguments.folder);
  warn_of_hidden_theories(reports, output);
  output.field("bundle") = arguments.folder;
  output.line(fmt::format("wrote the bundle {}{}", arguments.folder,
                          checker.uses_easycrypt() ? "" : ", which EasyCrypt has not checked"));
  return 0;
}

int verify_command(const Arguments& arguments, Output& output) {
  Checker checker(arguments.options);
  const artifact::Verification verification = artifact::verify(arguments.folder, checker);
  output.field("statements") = Json::object();
  for (const Report& report : verification.reports) {
    if (report.proved()) {
      const std::string statements = artifact::describe_theorems(report);
      output.field("statements")[report.path] = statements;
      output.line(fmt::format("\n{}\n    {}", output.paint(report.path, Colour::Blue),
                              replaced(statements, "\n", "\n    ")));
    }
    output.report(report, checker);
  }
  for (const Diagnostic& diagnostic : verification.diagnostics) output.diagnostic(diagnostic);
  const int status = verification.exit_status();
  const char* extent = checker.uses_easycrypt() ? "hashes, certificates, statements and EasyCrypt proofs"
                                                : "hashes, certificates and statements; EasyCrypt was not run";
  const std::string but =
      verification.uncompared.empty() ? "" : "; not compared: " + join(verification.uncompared, ", ");
  output.field("uncompared") = verification.uncompared;
  output.line(status == 0 ? fmt::format("\n{}: {}{}", output.paint("verified", Colour::Green), extent, but)
                          : "\n" + output.paint("not verified", Colour::Red));
  return status;
}

int doctor_command(const Arguments& arguments, Output& output) {
  bool healthy = true;
  const auto say = [&](const std::string& part, bool fine, const std::string& detail) {
    healthy = healthy && fine;
    output.field("parts").push_back({{"name", part}, {"ok", fine}, {"detail", detail}});
    output.line(fmt::format("{} {:<17} {}",
                            fine ? output.paint("ok     ", Colour::Green) : output.paint("missing", Colour::Red),
                            part, detail));
  };
  say("couplet", true, COUPLET_VERSION);
  say("built-in checker", true, prover::solver_version());
  const driver::Installation found = driver::discover(arguments.options.easycrypt, arguments.options.time_limit);
  const bool runs = !found.configuration.version.empty();
  say("EasyCrypt", runs,
      runs ? fmt::format(
                 "{} at {}",
                 found.configuration.version == "unknown" ? "an unnamed version" : found.configuration.version,
                 found.program.string())
           : found.problem);
  if (runs) {
    for (const std::string& prover : found.configuration.provers)
      say(prover.substr(0, prover.find('@')), true, prover);
    for (const std::string& prover : found.missing_provers())
      say(prover, false, fmt::format("install {}, then run `easycrypt why3config`", prover));
  }
  if (healthy) {
    const auto problem = probe_provers(found, {arguments.options.time_limit});
    say("a trial proof", !problem, problem.value_or("each prover proved a small lemma"));
  }
  if (!healthy) output.line("`couplet check --backend builtin` works without EasyCrypt");
  return healthy ? 0 : 3;
}

}  // namespace couplet::cli
