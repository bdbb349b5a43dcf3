// Text for people to read.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "couplet/trusted/base/strings.hpp"

namespace couplet {

enum class Colour { Red = 31, Green = 32, Yellow = 33, Blue = 34, Cyan = 36 };

std::string painted(std::string_view text, Colour colour, bool enabled);
/// `a`, `b` or `c`
std::string listed(const std::vector<std::string>& names, std::string_view last_word);
std::vector<std::string> lines_of(std::string_view text);
std::string_view trimmed(std::string_view text);

/// CRLF if the first line ends so, and otherwise LF.
std::string line_break_of(std::string_view text);
/// A letter, digit, underscore or prime of ASCII.
bool is_word_byte(char byte);

/// The candidate that `name` is most likely a misspelling of.
std::optional<std::string> closest(std::string_view name, const std::vector<std::string>& candidates);
/// "did you mean ...?" as the details of a diagnostic, or nothing.
std::vector<std::string> suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// With a replacement character for each sequence that is not UTF-8.
std::string valid_utf8(std::string_view bytes);
/// A name in ASCII letters, digits and underscores: Greek is spelt out and accents are dropped.
std::string ascii_name(std::string_view name);
/// "U+2192 RIGHTWARDS ARROW", for the first character of `text`.
std::string describe_character(std::string_view text);

}  // namespace couplet
