#include "output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "couplet/support/source.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::cli {
namespace {

bool is_terminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool wants_colour(int descriptor) {
  const char* refused = std::getenv("NO_COLOR");
  return is_terminal(descriptor) && (refused == nullptr || *refused == '\0');
}

Json empty_object() { return {{"results", Json::array()}, {"diagnostics", Json::array()}}; }

}  // namespace

std::string readable(const lang::Rational& value) {
  constexpr std::size_t longest = 15;
  const std::string exact = value.get_str();
  return exact.size() <= longest ? exact : fmt::format("~{:.6g}", value.get_d());
}

Output::Output(bool json)
    : json_(json),
      colour_out_(wants_colour(STDOUT_FILENO)),
      colour_errors_(wants_colour(STDERR_FILENO)),
      object_(empty_object()) {}

void Output::write(std::FILE* stream, const std::string& text) {
  const std::lock_guard lock(writing_);
  if (std::exchange(progress_shown_, false)) static_cast<void>(std::fputs("\r\x1b[K", stderr));
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stream));
  static_cast<void>(std::fflush(stream));
}

void Output::line(const std::string& text) {
  if (!json_) write(stdout, text + "\n");
}

void Output::progress(const std::string& file, int line, int lines) {
  if (json_ || !is_terminal(STDERR_FILENO)) return;
  const std::lock_guard lock(writing_);
  fmt::print(stderr, "\r\x1b[KEasyCrypt: {}, line {} of {}", std::filesystem::path(file).filename().string(), line,
             lines);
  progress_shown_ = true;
}

void Output::diagnostic(const Diagnostic& diagnostic, const Source* source) {
  if (!json_)
    return write(stderr,
                 render(diagnostic, source != nullptr && source->path() == diagnostic.file ? source : nullptr,
                        colour_errors_));
  object_["diagnostics"].push_back({{"file", diagnostic.file},
                                    {"line", std::max(diagnostic.span.line, 1)},
                                    {"column", std::max(diagnostic.span.column, 1)},
                                    {"severity", name_of(diagnostic.severity)},
                                    {"code", diagnostic.code},
                                    {"message", join(joined({diagnostic.message}, diagnostic.details), "\n")}});
}

void Output::result(const check::Report& report, const check::Result& result, check::Checker& checker) {
  object_["results"].push_back({{"file", report.path_of(result.span)},
                                {"name", result.name},
                                {"line", result.span.line},
                                {"verdict", name_of(result.verdict)},
                                {"checkers", result.checkers},
                                {"kind", kind_of(result)},
                                {"cached", result.cached}});
  if (!result.scripts.empty()) object_["results"].back()["scripts"] = result.scripts;
  Colour colour = result.verdict == check::Verdict::Proved ? Colour::Green : Colour::Red;
  if (result.verdict == check::Verdict::Unknown) colour = Colour::Yellow;
  line(fmt::format("{}:{}:{}: {}: {}{}, {}", report.path_of(result.span), result.span.line, result.span.column,
                   paint(verdict_of(result), colour),
                   result.coupling != nullptr ? "" : kind_of(result) + std::string(" "), result.name,
                   checker.who_checked(result)));
}

void Output::report(const check::Report& report, check::Checker& checker, bool verdicts) {
  std::set<std::string> said_once;
  for (const Diagnostic& each : report.all_diagnostics()) {
    if (each.code != "easycrypt-unavailable" || said_once.insert(each.message).second)
      diagnostic(each, report.source_at(each.file));
  }
  for (const check::Result& each : report.results) {
    if (verdicts && report.is_worth_telling(each)) result(report, each, checker);
  }
}

void Output::finish() { write(stdout, json_ ? dump(std::exchange(object_, empty_object())) : ""); }

}  // namespace couplet::cli
