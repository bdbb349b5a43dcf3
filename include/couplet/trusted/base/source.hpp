// The text of a spec, decoded from however it was saved.
#pragma once

#include <string_view>

#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet {

class Source {
 public:
  /// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and drops the differences that a reader cannot see.
  Source(std::string path, std::string bytes);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  /// Valid UTF-8, with line feeds and plain spaces.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Whether some bytes were not Unicode, and were read as Windows-1252.
  [[nodiscard]] bool guessed_encoding() const { return guessed_encoding_; }

  /// The position in `text()` at which each line starts.
  [[nodiscard]] const std::vector<std::size_t>& line_starts() const { return line_starts_; }

 private:
  std::string path_;
  std::string bytes_;
  std::string text_;
  std::vector<std::size_t> line_starts_ = {0};
  bool guessed_encoding_ = false;
};

}  // namespace couplet
