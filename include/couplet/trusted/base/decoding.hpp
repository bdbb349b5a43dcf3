// The steps from a file's bytes to its text.
#pragma once

#include <optional>
#include <string>

#include <unicode/normalizer2.h>
#include <unicode/unistr.h>

namespace couplet {

icu::UnicodeString decode(const std::string& bytes, bool& guessed);
bool is_separator(UChar32 character);
/// What a character is read as; nothing if it is dropped.
std::optional<UChar32> plain(UChar32 character, UChar32 previous);
const icu::Normalizer2& composer();
std::string composed(const icu::UnicodeString& text);

}  // namespace couplet
