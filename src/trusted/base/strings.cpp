#include "couplet/trusted/base/strings.hpp"

#include <fmt/core.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

namespace couplet {

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string out;
  for (const std::string& part : parts) {
    if (&part != parts.data()) out += separator;
    out += part;
  }
  return out;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::optional<std::string> canonical_name(std::string_view name) {
  UErrorCode status = U_ZERO_ERROR;
  const auto text =
      icu::Normalizer2::getNFKCInstance(status)->normalize(icu::UnicodeString::fromUTF8(name), status);
  for (int32_t at = 0; at < text.length(); at = text.moveIndex32(at, 1)) {
    const UChar32 character = text.char32At(at);
    const bool allowed = u_hasBinaryProperty(character, at == 0 ? UCHAR_XID_START : UCHAR_XID_CONTINUE) != 0;
    if (!allowed && character != '_' && (character != '\'' || at == 0)) return std::nullopt;
  }
  std::string utf8;
  return text.toUTF8String(utf8);
}

}  // namespace couplet
