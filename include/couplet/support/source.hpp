// A source as a file, and as a reader sees it.
#pragma once

#include "couplet/trusted/base/source.hpp"

namespace couplet {

Source load_source(const std::string& path);

/// A character that can make an editor or a terminal show other lines than those that are read.
struct Oddity {
  enum class Kind { Reorders, Separator, Control, LoneReturn };
  Kind kind;
  /// "U+202E RIGHT-TO-LEFT OVERRIDE"
  std::string name;
  Span span;
};
/// The first of each kind on each line. A lone carriage return counts only among line feeds.
std::vector<Oddity> oddities_of(const Source& source);
/// The text as an editor shows it: decoded, with nothing dropped.
struct Original {
  std::string text;
  /// For each position in `Source::text()`, its end included, the position here.
  std::vector<std::size_t> offsets;
};
Original original_of(const Source& source);

/// `file:line:column: severity: message`, then the source line with a caret under it. `source` may be null.
std::string render(const Diagnostic& diagnostic, const Source* source, bool colour);

const char* name_of(Severity severity);
inline Span spanning(const Span& first, const Span& last) {
  return {first.line, first.column, last.end_line, last.end_column, first.file};
}

inline int line_count(const Source& source) { return static_cast<int>(source.line_starts().size()); }
std::string_view line_of(const Source& source, int number);
/// The position in the text of a line and column.
std::size_t offset_in(const Source& source, int line, int column);

}  // namespace couplet
