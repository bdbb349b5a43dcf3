// Names beyond ASCII.
#include <array>
#include <cctype>

#include <fmt/core.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include "couplet/support/text.hpp"

namespace couplet {
namespace {

constexpr UChar32 ascii_end = 0x80;

std::string official_name(UChar32 character) {
  std::array<char, 128> name = {};
  UErrorCode status = U_ZERO_ERROR;
  u_charName(character, U_UNICODE_CHAR_NAME, name.data(), name.size() - 1, &status);
  return name.data();
}

/// "alpha" for a Greek letter, "o" for a Latin one with a stroke, and the code point otherwise.
std::string spelt_out(UChar32 character) {
  const std::string name = official_name(character);
  constexpr std::string_view marker = " LETTER ";
  const std::size_t at = name.find(marker);
  if (at == std::string::npos || !(name.starts_with("GREEK") || name.starts_with("LATIN"))) {
    return fmt::format("u{:x}", character);
  }
  std::string word = name.substr(at + marker.size());
  word = word.substr(0, word.find(" WITH"));
  word = word.substr(word.rfind(' ') + 1);
  std::erase(word, '-');
  for (char& letter : word) letter = static_cast<char>(std::tolower(letter));
  return replaced(word, "lamda", "lambda");
}

}  // namespace

std::string valid_utf8(std::string_view bytes) {
  std::string utf8;
  return icu::UnicodeString::fromUTF8(bytes).toUTF8String(utf8);
}

std::string ascii_name(std::string_view name) {
  UErrorCode status = U_ZERO_ERROR;
  const auto text =
      icu::Normalizer2::getNFKDInstance(status)->normalize(icu::UnicodeString::fromUTF8(name), status);
  std::string out;
  for (int32_t at = 0; at < text.length(); at = text.moveIndex32(at, 1)) {
    const UChar32 character = text.char32At(at);
    if (character < ascii_end) {
      out += std::isalnum(character) != 0 || character == '\'' ? static_cast<char>(character) : '_';
    } else if (u_charType(character) != U_NON_SPACING_MARK) {
      out += spelt_out(character);
    }
  }
  return out;
}

std::string describe_character(std::string_view text) {
  const UChar32 character = icu::UnicodeString::fromUTF8(text).char32At(0);
  return std::string(trimmed(fmt::format("U+{:04X} {}", character, official_name(character))));
}

}  // namespace couplet
