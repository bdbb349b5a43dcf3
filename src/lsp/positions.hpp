// The protocol's names for files, and for places in them.
#pragma once

#include "couplet/support/json.hpp"

namespace couplet::lsp {

/// A document that is no file keeps its URI for a name.
std::string path_of_uri(const std::string& uri);
std::string uri_of_path(const std::string& path);

/// Converts between bytes of UTF-8, and the protocol's lines and UTF-16 columns, which count from 0.
class Lines {
 public:
  explicit Lines(std::string text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] Json position(std::size_t offset) const;
  [[nodiscard]] Json range(std::size_t start, std::size_t end) const {
    return {{"start", position(start)}, {"end", position(end)}};
  }
  /// A position past the end of its line, or of the text, is at that end.
  [[nodiscard]] std::size_t offset(const Json& position) const;

 private:
  std::string text_;
  std::vector<std::size_t> starts_ = {0};
};

}  // namespace couplet::lsp
