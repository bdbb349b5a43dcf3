#include "couplet/syntax/format.hpp"

#include <algorithm>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "layout.hpp"
#include "mistakes.hpp"

namespace couplet::syntax {
namespace {

constexpr std::size_t indent_step = 2;

std::size_t end_of_comment(const std::string& text, std::size_t at) {
  if (text[at] == '/') return std::min(text.find('\n', at), text.size());
  int depth = 0;
  do {
    const int change = (text.compare(at, 2, "(*") == 0 ? 1 : 0) - (text.compare(at, 2, "*)") == 0 ? 1 : 0);
    depth += change;
    at += change == 0 ? 1 : 2;
  } while (depth > 0 && at < text.size());
  return at;
}

/// Whether two tokens would be read as others with no space between them, as `- -` would.
bool would_fuse(const std::string& first, const std::string& second) {
  if (std::string_view("([{").find(first.back()) != std::string_view::npos ||
      std::string_view("()[]{},;").find(second.front()) != std::string_view::npos)
    return false;
  Diagnostics ignored;
  const Tokens read = tokenize(first + second, ignored);
  return read.size() != 2 || read[0].text != first;
}

class Formatter {
 public:
  Formatter(const Source& source, const Tokens& tokens)
      : text_(source.text()), original_(original_of(source)), tokens_(tokens) {}

  std::string write(const std::vector<Placement>& placements) {
    std::vector<std::size_t> indents;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const Placement& placement = placements[i];
      const std::size_t indent =
          placement.anchor ? indents[*placement.anchor] + indent_step * static_cast<std::size_t>(placement.steps)
                           : 0;
      const bool commented = copy_comments(placement.closes ? indent + indent_step : indent);
      const bool is_tight =
          i > 0 && placement.joins_left && !commented && !would_fuse(tokens_[i - 1].text, tokens_[i].text);
      separate(indent, is_tight ? 0 : 1);
      std::size_t end = at_;
      for (int column = tokens_[i].span.column; column < tokens_[i].span.end_column; ++column) {
        do ++end;
        while (end < text_.size() && (static_cast<unsigned char>(text_[end]) & 0xC0U) == 0x80U);
      }
      copy_to(end);
      indents.push_back(indent_);
    }
    copy_comments(0);
    return (original_.text.starts_with(byte_order_mark) ? std::string(byte_order_mark) : "") + out_ +
           (out_.empty() ? "" : line_break_);
  }

 private:
  static constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

  /// Goes on to the next token. Returns whether there was a comment on the way.
  bool copy_comments(std::size_t indent) {
    for (bool found = false;; found = true) {
      const std::size_t start = std::exchange(at_, std::min(text_.find_first_not_of(" \t\n", at_), text_.size()));
      breaks_ =
          static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(start, at_ - start), '\n'));
      if (text_.compare(at_, 2, "//") != 0 && text_.compare(at_, 2, "(*") != 0) return found;
      // Comments at the ends of lines are often lined up.
      separate(indent, std::max<std::size_t>(1, at_ - start));
      copy_to(text_.find_last_not_of(" \t", end_of_comment(text_, at_) - 1) + 1);
    }
  }

  void separate(std::size_t indent, std::size_t spaces) {
    if (out_.empty()) return;
    for (std::size_t i = 0; i < std::min<std::size_t>(breaks_, 2); ++i) out_ += line_break_;
    if (breaks_ > 0) indent_ = indent;
    out_.append(breaks_ > 0 ? indent : spaces, ' ');
  }

  void copy_to(std::size_t end) {
    out_.append(original_.text, original_.offsets[at_], original_.offsets[end] - original_.offsets[at_]);
    at_ = end;
  }

  const std::string& text_;
  Original original_;
  const Tokens& tokens_;
  std::string line_break_ = line_break_of(original_.text);
  std::string out_;
  std::size_t at_ = 0;
  /// The line breaks just before `at_`.
  std::size_t breaks_ = 0;
  /// That of the line being written.
  std::size_t indent_ = 0;
};

}  // namespace

std::string formatted(const Source& source) {
  if (source.guessed_encoding())
    throw InputError({}, "encoding", "this file is not valid UTF-8, so rewriting it could garble it",
                     {"save it as UTF-8 first"});
  const ParsedFile file = parse_file(source, our_guide());
  for (const Diagnostic& each : file.diagnostics) {
    if (each.code != "empty") throw InputError(each);
  }
  Diagnostics ignored;
  const Tokens tokens = tokenize(source.text(), ignored);
  std::string text = Formatter(source, tokens).write(placements_of(tokens, file.declarations));
  const auto reading = [](const Token& token) { return std::tie(token.type, token.text); };
  if (!std::ranges::equal(tokens, tokenize(Source("", text).text(), ignored), {}, reading, reading))
    throw std::logic_error("formatting would change the meaning");
  return text;
}

}  // namespace couplet::syntax
