#include "positions.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "couplet/support/text.hpp"

namespace couplet::lsp {
namespace {

/// How many UTF-16 units the character that starts with this byte takes; 0 for a later byte.
std::size_t units_of(char byte) {
  const auto value = static_cast<unsigned char>(byte);
  if ((value & 0xC0U) == 0x80U) return 0;
  return value >= 0xF0U ? 2 : 1;
}

}  // namespace

std::string path_of_uri(const std::string& uri) {
  constexpr std::string_view scheme = "file:";
  if (!uri.starts_with("file:/")) return uri;
  // Two slashes open the name of a host, which may be empty.
  const std::size_t start = uri.find('/', scheme.size() + (uri.starts_with("file://") ? 2 : 0));
  std::string path;
  for (std::size_t at = start; at < uri.size(); ++at) {
    unsigned byte = 0;
    const bool is_escape = uri[at] == '%' && at + 2 < uri.size() &&
                           std::from_chars(&uri[at + 1], &uri[at + 3], byte, 16).ptr == &uri[at + 3];
    path += is_escape ? static_cast<char>(byte) : uri[at];
    at += is_escape ? 2 : 0;
  }
  return path;
}

std::string uri_of_path(const std::string& path) {
  std::string uri = "file://";
  for (const char byte : path) {
    const bool is_plain =
        (is_word_byte(byte) && byte != '\'') || std::string_view("/-.~").find(byte) != std::string_view::npos;
    uri += is_plain ? std::string(1, byte) : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

Lines::Lines(std::string text) : text_(std::move(text)) {
  for (std::size_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) starts_.push_back(at + 1);
  }
}

Json Lines::position(std::size_t offset) const {
  const auto start = std::ranges::upper_bound(starts_, offset) - 1;
  std::size_t units = 0;
  for (std::size_t at = *start; at < offset; ++at) units += units_of(text_[at]);
  return {{"line", start - starts_.begin()}, {"character", units}};
}

std::size_t Lines::offset(const Json& position) const {
  const auto line = static_cast<std::size_t>(read_whole<std::int64_t>(position.at("line")));
  const auto column = static_cast<std::size_t>(read_whole<std::int64_t>(position.at("character")));
  if (line >= starts_.size()) return text_.size();
  std::size_t at = starts_[line];
  for (std::size_t units = 0;
       at < text_.size() && text_[at] != '\n' && text_[at] != '\r' && (units < column || units_of(text_[at]) == 0);
       ++at)
    units += units_of(text_[at]);
  return at;
}

}  // namespace couplet::lsp
