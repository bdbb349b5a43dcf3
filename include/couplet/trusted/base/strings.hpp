// Small jobs on strings.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace couplet {

std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "1 loop", "2 loops"
std::string counted(std::size_t count, std::string_view noun);
std::string replaced(std::string text, std::string_view from, std::string_view to);
/// A name with ligatures and subscripts spelt out, or nothing if it holds what no name may hold.
std::optional<std::string> canonical_name(std::string_view name);

}  // namespace couplet
