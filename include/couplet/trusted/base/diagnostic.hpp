// Places in a source file, and the messages that point at them.
#pragma once

#include <compare>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace couplet {

/// Lines and columns count characters from 1, and the end is exclusive. Line 0 means the whole file.
struct Span {
  int line = 0;
  int column = 0;
  int end_line = 0;
  int end_column = 0;

  /// 0 in the spec itself. Its imports count from 1, each after those that it imports.
  int file = 0;

  bool operator==(const Span&) const = default;
  /// What is imported comes before the spec itself.
  auto operator<=>(const Span& other) const {
    const auto key = [](const Span& span) {
      return std::tuple(span.file == 0, span.file, span.line, span.column, span.end_line, span.end_column);
    };
    return key(*this) <=> key(other);
  }
};

enum class Severity { Error, Warning, Note };

struct Diagnostic {
  Span span;
  std::string code;
  std::string message;
  std::vector<std::string> details = {};
  Severity severity = Severity::Error;
  std::string file = {};
};

using Diagnostics = std::vector<Diagnostic>;

/// Bad input or usage: whatever ends in exit status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Diagnostic diagnostic)
      : std::runtime_error(diagnostic.message), diagnostic_(std::move(diagnostic)) {}
  InputError(Span span, std::string code, std::string message, std::vector<std::string> details = {})
      : InputError(Diagnostic{span, std::move(code), std::move(message), std::move(details)}) {}

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

/// An error about a file as a whole.
InputError file_error(std::string path, std::string code, std::string message);

bool has_errors(const Diagnostics& diagnostics);

/// Appends `diagnostic` unless the list already says the same at the same place.
void add_once(Diagnostics& diagnostics, Diagnostic diagnostic);

}  // namespace couplet
