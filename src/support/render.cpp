// A diagnostic as the terminal shows it.
#include <algorithm>

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"

namespace couplet {
namespace {

std::size_t cells(UChar32 character) {
  if (u_charType(character) == U_NON_SPACING_MARK) return 0;
  const int width = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

struct Excerpt {
  std::string text;
  std::string margin;
  std::size_t width = 0;
};

/// The part of a line around a span. Tabs stay tabs in the margin, so that the caret lines up at any tab width.
Excerpt excerpt(std::string_view line, const Span& span) {
  constexpr int reach = 160;
  const int first = std::max(1, span.column - reach);
  const int end = span.end_line > span.line ? span.column + reach : span.end_column;
  const auto characters = icu::UnicodeString::fromUTF8(line);
  icu::UnicodeString shown;
  Excerpt result;
  int column = 1;
  for (int32_t at = 0; at < characters.length() && column < span.column + reach; ++column) {
    UChar32 character = characters.char32At(at);
    at = characters.moveIndex32(at, 1);
    if (column < first) continue;
    if (character != '\t' && u_charType(character) == U_CONTROL_CHAR) character = U'\uFFFD';
    shown.append(character);
    if (column < span.column) {
      result.margin.append(cells(character), character == '\t' ? '\t' : ' ');
    } else if (column < end) {
      result.width += cells(character);
    }
  }
  shown.toUTF8String(result.text);
  return result;
}

Colour colour_of(Severity severity) {
  if (severity == Severity::Error) return Colour::Red;
  return severity == Severity::Warning ? Colour::Yellow : Colour::Cyan;
}

}  // namespace

std::string render(const Diagnostic& diagnostic, const Source* source, bool colour) {
  const Span& span = diagnostic.span;
  const Colour tint = colour_of(diagnostic.severity);
  const std::string place = diagnostic.file.empty() ? "couplet"
                                                    : fmt::format("{}:{}:{}", diagnostic.file,
                                                                  std::max(span.line, 1), std::max(span.column, 1));
  std::string out =
      fmt::format("{}: {}: {}\n", place, painted(name_of(diagnostic.severity), tint, colour), diagnostic.message);
  if (source != nullptr && !line_of(*source, span.line).empty()) {
    const Excerpt shown = excerpt(line_of(*source, span.line), span);
    const std::string caret = "^" + std::string(std::max<std::size_t>(shown.width, 1) - 1, '~');
    out += fmt::format("{:>5} | {}\n      | {}{}\n", span.line, shown.text, shown.margin,
                       painted(caret, tint, colour));
  }
  for (const std::string& detail : diagnostic.details) out += fmt::format("      = {}\n", detail);
  return out;
}

const char* name_of(Severity severity) {
  if (severity == Severity::Error) return "error";
  return severity == Severity::Warning ? "warning" : "note";
}

}  // namespace couplet
