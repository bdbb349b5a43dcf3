// The text of a spec, decoded from however it was saved.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "couplet/support/diagnostic.hpp"

namespace couplet {

class Source {
 public:
  /// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and drops the differences that a reader cannot see.
  Source(std::string path, std::string bytes);
  static Source load(const std::string& path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  /// Valid UTF-8, with line feeds and plain spaces.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Whether some bytes were not Unicode, and were read as Windows-1252.
  [[nodiscard]] bool guessed_encoding() const { return guessed_encoding_; }
  /// A character that can make an editor or a terminal show other lines than those that are read.
  struct Oddity {
    enum class Kind { Reorders, Separator, Control, LoneReturn };
    Kind kind;
    /// "U+202E RIGHT-TO-LEFT OVERRIDE"
    std::string name;
    Span span;
  };
  /// The first of each kind on each line. A lone carriage return counts only among line feeds.
  [[nodiscard]] std::vector<Oddity> oddities() const;
  [[nodiscard]] int line_count() const { return static_cast<int>(line_starts_.size()); }
  [[nodiscard]] std::string_view line(int number) const;
  /// The position in `text()` of a line and column.
  [[nodiscard]] std::size_t offset(int line, int column) const;

  /// The text as an editor shows it: decoded, with nothing dropped.
  struct Original {
    std::string text;
    /// For each position in `Source::text()`, its end included, the position here.
    std::vector<std::size_t> offsets;
  };
  [[nodiscard]] Original original() const;

 private:
  std::string path_;
  std::string bytes_;
  std::string text_;
  std::vector<std::size_t> line_starts_;
  bool guessed_encoding_ = false;
};

/// `file:line:column: severity: message`, then the source line with a caret under it. `source` may be null.
std::string render(const Diagnostic& diagnostic, const Source* source, bool colour);

}  // namespace couplet
