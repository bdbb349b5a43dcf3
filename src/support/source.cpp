#include "couplet/support/source.hpp"

#include <algorithm>
#include <utility>

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include "couplet/support/files.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/decoding.hpp"
#include "couplet/trusted/base/limits.hpp"

namespace couplet {

std::vector<Oddity> oddities_of(const Source& source) {
  using enum Oddity::Kind;
  bool guessed = false;
  const icu::UnicodeString raw = decode(source.bytes(), guessed);
  const bool has_line_feeds = raw.indexOf(u'\n') >= 0;
  std::vector<Oddity> found;
  int line = 1;
  int column = 1;
  UChar32 previous = 0;
  for (int32_t at = 0; at < raw.length(); at = raw.moveIndex32(at, 1)) {
    const UChar32 character = raw.char32At(at);
    const auto note = [&](Oddity::Kind kind) {
      for (auto each = found.rbegin(); each != found.rend() && each->span.line == line; ++each) {
        if (each->kind == kind) return;
      }
      std::string utf8;
      found.push_back({kind,
                       describe_character(icu::UnicodeString(character).toUTF8String(utf8)),
                       {line, column, line, column}});
    };
    if (u_hasBinaryProperty(character, UCHAR_BIDI_CONTROL) != 0) note(Reorders);
    if (is_separator(character)) note(Separator);
    if (character == '\b' || character == '\x1B' || character == U'\u009B') note(Control);
    if (character == '\r' && has_line_feeds && raw.char32At(at + 1) != '\n') note(LoneReturn);
    const std::optional<UChar32> read = plain(character, std::exchange(previous, character));
    if (read == '\n') {
      ++line;
      column = 1;
    } else if (read && composer().hasBoundaryBefore(*read) != 0) {
      ++column;
    }
  }
  return found;
}

Source load_source(const std::string& path) { return {path, read_file(path, limits::file_bytes)}; }

Original original_of(const Source& source) {
  bool guessed = false;
  const icu::UnicodeString raw = decode(source.bytes(), guessed);
  Original result;
  raw.toUTF8String(result.text);
  // A letter with its accents is composed as a whole, so all of it stands where it starts.
  icu::UnicodeString letter;
  std::size_t start = 0;
  std::size_t reached = 0;
  const auto close_letter = [&] {
    const bool is_ascii = letter.length() == 1 && letter[0] < 0x80;
    result.offsets.insert(result.offsets.end(), is_ascii ? 1 : composed(letter).size(), start);
    letter.remove();
    start = reached;
  };
  UChar32 previous = 0;
  for (int32_t at = 0; at < raw.length(); at = raw.moveIndex32(at, 1)) {
    const auto character = plain(raw.char32At(at), previous);
    if (character && composer().hasBoundaryBefore(*character) != 0) close_letter();
    if (character) letter.append(*character);
    previous = raw.char32At(at);
    // Half a surrogate pair becomes a replacement character, of three bytes.
    reached += U_IS_SURROGATE(previous) ? 3 : U8_LENGTH(previous);
  }
  close_letter();
  result.offsets.push_back(reached);
  return result;
}

std::string_view line_of(const Source& source, int number) {
  if (number < 1 || number > line_count(source)) return {};
  const std::string_view rest = std::string_view(source.text()).substr(source.line_starts()[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

std::size_t offset_in(const Source& source, int line, int column) {
  const std::string& text = source.text();
  std::size_t at = source.line_starts()[std::clamp(line, 1, line_count(source)) - 1];
  for (int passed = 1; passed < column && at < text.size(); ++passed) {
    do ++at;
    while (at < text.size() && U8_IS_TRAIL(text[at]));
  }
  return at;
}

}  // namespace couplet
