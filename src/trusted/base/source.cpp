#include "couplet/trusted/base/source.hpp"

#include <algorithm>
#include <array>

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include "couplet/trusted/base/decoding.hpp"

namespace couplet {
namespace {

using namespace std::string_view_literals;

/// The wide encoding that a byte-order mark declares, or that the zero bytes of mostly ASCII text betray.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros = {0, 0};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > bytes.size() / 4 && zeros[0] < zeros[1] / 4) return "UTF-16LE";
  if (zeros[0] > bytes.size() / 4 && zeros[1] < zeros[0] / 4) return "UTF-16BE";
  return nullptr;
}

/// Works a sequence at a time, so that one legacy byte in a comment does not garble the UTF-8 around it.
icu::UnicodeString decode_narrow(const std::string& bytes, bool& guessed) {
  icu::UnicodeString text;
  const auto size = static_cast<int32_t>(bytes.size());
  const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
  for (int32_t at = 0; at < size;) {
    const int32_t start = at;
    UChar32 character = 0;
    U8_NEXT(data, at, size, character);
    if (character >= 0) {
      text.append(character);
      continue;
    }
    guessed = true;
    at = start + 1;
    text.append(icu::UnicodeString(bytes.data() + start, 1, "windows-1252"));
  }
  return text;
}

}  // namespace

icu::UnicodeString decode(const std::string& bytes, bool& guessed) {
  const char* wide = wide_encoding(bytes);
  return wide != nullptr ? icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()), wide)
                         : decode_narrow(bytes, guessed);
}

/// Unicode calls these line breaks, but editors do not.
bool is_separator(UChar32 character) {
  return character == U'\u2028' || character == U'\u2029' || character == U'\u0085';
}

/// What a character is read as; nothing if a reader cannot see it.
std::optional<UChar32> plain(UChar32 character, UChar32 previous) {
  constexpr UChar32 dos_end_of_file = 0x1A;
  if (character == '\r') return '\n';
  if (character == '\f' || character == '\v' || is_separator(character) ||
      u_charType(character) == U_SPACE_SEPARATOR)
    return ' ';
  const bool invisible = u_charType(character) == U_FORMAT_CHAR || character == dos_end_of_file;
  return invisible || (character == '\n' && previous == '\r') ? std::nullopt : std::optional(character);
}

const icu::Normalizer2& composer() {
  UErrorCode status = U_ZERO_ERROR;
  return *icu::Normalizer2::getNFCInstance(status);
}

std::string composed(const icu::UnicodeString& text) {
  UErrorCode status = U_ZERO_ERROR;
  std::string utf8;
  return composer().normalize(text, status).toUTF8String(utf8);
}

static std::string tidy(const icu::UnicodeString& raw) {
  icu::UnicodeString text;
  UChar32 previous = 0;
  for (int32_t at = 0; at < raw.length(); at = raw.moveIndex32(at, 1)) {
    if (const auto character = plain(raw.char32At(at), previous)) text.append(*character);
    previous = raw.char32At(at);
  }
  return composed(text);
}

Source::Source(std::string path, std::string bytes) : path_(std::move(path)), bytes_(std::move(bytes)) {
  text_ = tidy(decode(bytes_, guessed_encoding_));
  if (text_.find('\0') != std::string::npos)
    throw file_error(path_, "not-text",
                     "this is not a text file: it holds zero bytes; save the spec as plain UTF-8 text");
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at))
    line_starts_.push_back(++at);
}

}  // namespace couplet
