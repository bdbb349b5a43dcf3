// What the commands print: lines for people as they come, or one JSON object at the end.
#pragma once

#include <mutex>

#include "couplet/check/check.hpp"
#include "couplet/support/json.hpp"
#include "couplet/support/text.hpp"

namespace couplet::cli {

/// Exact where that is short enough to read. `--json` always has the exact value.
std::string readable(const lang::Rational& value);

class Output {
 public:
  explicit Output(bool json);

  void diagnostic(const Diagnostic& diagnostic, const Source* source = nullptr);
  /// The report's messages; with `verdicts`, its results too.
  void report(const check::Report& report, check::Checker& checker, bool verdicts = true);
  /// A line for people, on standard output.
  void line(const std::string& text);
  /// A passing line on a terminal.
  void progress(const std::string& file, int line, int lines);
  /// Prints the JSON object, if that was asked for, and starts a new one.
  void finish();

  [[nodiscard]] std::string paint(std::string_view text, Colour colour) const {
    return painted(text, colour, colour_out_);
  }
  [[nodiscard]] bool is_json() const { return json_; }
  Json& field(const std::string& name) { return object_[name]; }

 private:
  void write(std::FILE* stream, const std::string& text);
  void result(const check::Report& report, const check::Result& result, check::Checker& checker);

  bool json_;
  bool colour_out_;
  bool colour_errors_;
  bool progress_shown_ = false;
  std::mutex writing_;
  Json object_;
};

}  // namespace couplet::cli
