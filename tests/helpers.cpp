#include "helpers.hpp"

#include <set>

#include <fmt/core.h>

#include "couplet/support/limits.hpp"
#include "couplet/support/source.hpp"
#include "couplet/surface/fingerprint.hpp"
#include "couplet/surface/hints.hpp"

namespace couplet::test {
namespace {

constexpr std::chrono::seconds patience(600);

}  // namespace

fs::path source_path(const std::string& relative) { return fs::path(COUPLET_SOURCE_DIR) / relative; }
std::string read(const fs::path& path) { return read_file(path, limits::artifact_bytes); }

Words specs_in(const std::string& folder) {
  std::set<std::string> paths;
  for (const fs::directory_entry& entry : fs::directory_iterator(source_path(folder))) {
    if (entry.path().extension() == ".cpl" && !entry.path().stem().has_extension())
      paths.insert(entry.path().string());
  }
  REQUIRE_FALSE(paths.empty());
  return {paths.begin(), paths.end()};
}

std::string repeated(const std::string& piece, int count) {
  std::string all;
  for (int copy = 1; copy <= count; ++copy) all += replaced(piece, "#", std::to_string(copy));
  return all;
}

check::Report check_file(const std::string& path, const check::Options& options) {
  check::Report report = check::load(path);
  check::Checker(options).check(report);
  return report;
}

check::Report check_text(const std::string& text, const check::Options& options) {
  check::Report report = check::load(Source("spec.cpl", text));
  check::Checker(options).check(report);
  return report;
}

std::string outcome_of(const check::Report& report) {
  if (!report.spec) return "error";
  Verdict worst = Verdict::Proved;
  for (const check::Result& result : report.results) worst = std::max(worst, result.verdict);
  return report.results.empty() ? "nothing" : name_of(worst);
}

std::string messages(const check::Report& report) {
  return join(mapped(report.all_diagnostics(),
                     [&](const Diagnostic& each) { return render(each, report.source_at(each.file), false); }),
              "");
}

Words fingerprints_of(const lang::Hints& hints) {
  return mapped(hints.terms(), [](lang::Term term) {
    for (const lang::Term& free : free_variables(term)) {
      if (free.side() == lang::Side::Logical) term = lang::binding(lang::Op::Exists, {free}, {equal(term, term)});
    }
    return fingerprint(term);
  });
}

std::string unmet_expectation(const check::Report& report) {
  const Words lines = lines_of(report.source.value().text());
  const std::string expected = replaced(lines.at(0), "// expect: ", "");
  const std::string outcome = outcome_of(report);
  const std::string shown = messages(report);
  const bool is_allowed = expected.starts_with("un") && expected != "unknown"
                              ? outcome != expected.substr(2) && (expected == "unproved" || outcome != "error")
                              : outcome == expected;
  if (!is_allowed) return fmt::format("{} is {}\n{}", report.path, outcome, shown);
  const Diagnostics errors =
      filtered(report.all_diagnostics(), [](const Diagnostic& each) { return each.severity == Severity::Error; });
  std::set<int> blamed;
  std::set<int> warned;
  std::string said;
  for (const Diagnostic& error : errors) blamed.insert(error.span.line);
  for (const Diagnostic& each : report.all_diagnostics()) {
    said += join(joined({each.message}, each.details), "\n") + "\n";
    if (each.code == "endless-loop") warned.insert(each.span.line);
  }
  for (int number = 1; number <= static_cast<int>(lines.size()); ++number) {
    const std::string& line = lines[static_cast<std::size_t>(number) - 1];
    const bool marked = line.ends_with("// here");
    // For bad input the marked lines are the only ones blamed: one mistake gives one message.
    if (marked != blamed.contains(number) && (marked || expected == "error"))
      return fmt::format("{}: line {} is {}blamed\n{}", report.path, number, marked ? "not " : "", shown);
    if (line.ends_with("// warn") != warned.contains(number))
      return fmt::format("{}: line {} has a warning too many or too few\n{}", report.path, number, shown);
    if (line.starts_with("// never says: ") &&
        said.find(replaced(line, "// never says: ", "")) != std::string::npos)
      return fmt::format("{} breaks `{}`\n{}", report.path, line, shown);
    if (line.starts_with("// says: ") && said.find(replaced(line, "// says: ", "")) == std::string::npos)
      return fmt::format("{} lacks `{}`\n{}", report.path, line, shown);
  }
  return "";
}

bool has_easycrypt() {
  if (find_program("easycrypt")) return true;
  fmt::print("SKIPPED: there is no `easycrypt` on PATH, so the real EasyCrypt has NOT checked this\n");
  return false;
}

fs::path shared_cache() { return fs::path(COUPLET_PROGRAM).parent_path() / "accepted"; }

void Workspace::write(const std::string& name, const std::string& content, bool executable) const {
  fs::remove(*this / name);
  write_new_file(*this / name, content, executable);
}

Finished Workspace::couplet(const Words& arguments) const {
  return run_command({COUPLET_PROGRAM, arguments, folder_.path(), patience});
}

Finished Workspace::shell(const std::string& script) const {
  return run_command({find_program("bash").value(),
                      {"-c", "COUPLET=" + check::shell_quoted(COUPLET_PROGRAM) + "\n" + script},
                      folder_.path(),
                      patience});
}

}  // namespace couplet::test
