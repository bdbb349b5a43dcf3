#include "pasted.hpp"

#include <map>

#include <fmt/core.h>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/tokens.hpp"

#include "CoupletLexer.h"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;

Tokens tokens_of_line(const Source& source, int line) {
  Diagnostics ignored;
  return tokenize(std::string(line_of(source, line)), ignored);
}

/// Some tokens, and what is wrong with them.
struct Notation {
  std::size_t count;
  std::string message;
  std::string advice;
};

/// `1.5e-3` as `0.0015`.
std::string with_point_moved(const std::string& number, int places) {
  const std::size_t point = std::min(number.find('.'), number.size());
  const std::string zeros(static_cast<std::size_t>(std::abs(places)), '0');
  std::string digits = zeros + replaced(number, ".", "") + zeros;
  digits.insert(point + (places > 0 ? 2 * zeros.size() : 0), ".");
  digits = digits.substr(0, digits.find_last_not_of('0') + 1);
  digits = digits.substr(std::min(digits.find_first_not_of('0'), digits.find('.') - (digits[0] == '.' ? 0 : 1)));
  if (digits.ends_with('.')) digits.pop_back();
  return digits.starts_with('.') ? "0" + digits : digits;
}

class NotationFinder {
 public:
  NotationFinder(const Tokens& tokens, std::size_t at) : tokens_(tokens), at_(at) {}

  [[nodiscard]] std::optional<Notation> find() const {
    for (const auto form :
         {&NotationFinder::number, &NotationFinder::product, &NotationFinder::power, &NotationFinder::symbol}) {
      if (auto found = (this->*form)()) return found;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::size_t type(std::size_t ahead) const { return type_at(tokens_, at_ + ahead); }
  [[nodiscard]] std::size_t type_before() const { return type_at(tokens_, at_ - 1); }
  [[nodiscard]] std::string text(std::size_t ahead) const {
    return type(ahead) == 0 ? "" : tokens_[at_ + ahead].text;
  }
  /// Whether there is no space before that token.
  [[nodiscard]] bool touches(std::size_t ahead) const {
    return type(ahead) != 0 && at_ + ahead > 0 &&
           tokens_[at_ + ahead - 1].span.end_column == tokens_[at_ + ahead].span.column;
  }
  [[nodiscard]] bool is_number() const { return type(0) == Lexer::INTEGER || type(0) == Lexer::DECIMAL; }

  [[nodiscard]] std::optional<Notation> number() const {
    constexpr std::array ends_operand = {Lexer::NAME, Lexer::CLOSE, Lexer::CLOSE_SQUARE, Lexer::CLOSE_CURLY,
                                         Lexer::PROJECTION};
    if (type(0) == Lexer::PROJECTION &&
        !(touches(0) && (contains(ends_operand, type_before()) || is_name(tokens_[at_ - 1]))))
      return {{1, "a decimal needs a digit before its point", fmt::format("write `0{}`", text(0))}};
    const bool in_pair = type_before() == Lexer::OPEN_CURLY || type_before() == Lexer::OPEN_SQUARE;
    if (type(0) == Lexer::INTEGER && type(1) == Lexer::COMMA && type(2) == Lexer::INTEGER && touches(1) &&
        touches(2) && !in_pair)
      return {{3, "a comma separates two values",
               fmt::format("a decimal has a point, as in `{}.{}`", text(0), text(2))}};
    if (!is_number() || !touches(1) || (!text(1).starts_with('e') && !text(1).starts_with('E')))
      return std::nullopt;
    const bool has_sign = text(1).size() == 1 && (type(2) == Lexer::MINUS || type(2) == Lexer::PLUS) && touches(2);
    const std::string digits = has_sign ? text(3) : text(1).substr(1);
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
    const bool down = has_sign && type(2) == Lexer::MINUS;
    const std::string as_power = fmt::format("`{} * 10 ^ {}{}`", text(0), down ? "-" : "", digits);
    return {{has_sign ? 4U : 2U, "a number is written without an exponent",
             digits.size() > 1
                 ? "write " + as_power
                 : fmt::format("write `{}`, or {}", with_point_moved(text(0), std::stoi(digits) * (down ? -1 : 1)),
                               as_power)}};
  }

  [[nodiscard]] std::optional<Notation> product() const {
    const bool after_factor = is_number() || type(0) == Lexer::CLOSE;
    const bool is_statement = type(2) == Lexer::ASSIGN || type(2) == Lexer::SAMPLE;
    if (!after_factor || is_statement || (type(1) != Lexer::NAME && type(1) != Lexer::OPEN)) return std::nullopt;
    if (type(0) == Lexer::CLOSE && !touches(1)) return std::nullopt;
    return {{2, "a product needs its `*`",
             fmt::format("write `{} * {}`", is_number() ? text(0) : "(...)",
                         type(1) == Lexer::NAME ? text(1) : "(...)")}};
  }

  [[nodiscard]] std::optional<Notation> power() const {
    static const std::map<std::string, std::string> raised = {
        {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"},
        {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}, {"⁺", "+"}, {"ⁿ", "n"}, {"ⁱ", "i"}};
    std::string exponent;
    std::size_t count = 0;
    for (; raised.contains(text(count)); ++count) exponent += raised.at(text(count));
    if (count > 0 && !(at_ > 0 && raised.contains(tokens_[at_ - 1].text))) {
      const bool is_sum = exponent.find_first_of("+-", 1) != std::string::npos;
      return {{count, "a power is written with `^`",
               fmt::format("write `^ {}`", is_sum ? "(" + exponent + ")" : exponent)}};
    }
    const bool is_index = type(0) == Lexer::NAME && text(0).ends_with('_');
    if ((type(0) != Lexer::CARET && !is_index) || type(1) != Lexer::OPEN_CURLY) return std::nullopt;
    std::string inside;
    for (count = 2; type(count) != 0 && type(count) != Lexer::CLOSE_CURLY; ++count) inside += text(count);
    if (is_index && symbol()) return std::nullopt;
    if (is_index)
      return {{count + 1, "there are no subscripts in braces",
               "a cell of an array is written `a[i]`, and a side `x{1}`"}};
    return {{count + 1, "an exponent is not written in braces", fmt::format("write `^ ({})`", inside)}};
  }

  [[nodiscard]] std::optional<Notation> symbol() const {
    static const std::vector<std::pair<std::vector<std::string>, std::string>> advice = {
        {{"Σ", "∑", "Σ_"}, "a sum is written `sum(j in [a..b], e)`"},
        {{"Π", "∏", "Π_"}, "there is no product over a range; write a power `x ^ n`, or a loop"},
        {{"÷", "∕", "⁄"}, "a quotient is written `a / b`"},
        {{"½", "⅓", "⅔", "¼", "¾"}, "a fraction is written like `1/2`"},
        {{"⌊", "⌈"}, "`a div b` rounds a quotient of integers down"},
        {{"′", "’"}, "a prime is written `'`"},
        {{"…", "⋯"}, "a range is written `[a..b]`"},
        {{"√"}, "there are no roots; square both sides, or declare a `const` and assume what you need of it"}};
    for (const auto& [symbols, what_to_write] : advice) {
      // A Greek capital may also be a name of the user's.
      const bool is_used =
          type(0) == Lexer::STRAY || text(0).ends_with('_') || type(3) == Lexer::IN || type(3) == Lexer::ELEMENT;
      if (contains(symbols, text(0)) && is_used)
        return {{type(0) == Lexer::STRAY ? 1U : 4U,
                 fmt::format("`{}` is not part of the language", replaced(text(0), "_", "")), what_to_write}};
    }
    return std::nullopt;
  }

  const Tokens& tokens_;
  std::size_t at_;
};

}  // namespace

Diagnostics find_deceptive_characters(const Source& source) {
  using enum Oddity::Kind;
  Diagnostics found;
  // The last line that an editor which knows only line feeds shows as part of a comment.
  int commented = 0;
  for (const auto& [kind, name, span] : oddities_of(source)) {
    if (kind == LoneReturn) {
      if (commented != span.line && line_of(source, span.line).find("//") == std::string::npos) continue;
      commented = span.line + 1;
      if (commented > line_count(source) ||
          line_of(source, commented).find_first_not_of(" \t") == std::string::npos)
        continue;
      found.push_back({span,
                       "hidden-text",
                       "a lone carriage return ends this comment, and some editors show what follows as part of it",
                       {"end the line as the other lines end"}});
    } else if (found.size() < limits::errors / 2) {
      const char* effect = kind == Reorders ? "reorders text on the screen, so this line may not read as it looks"
                           : kind == Separator
                               ? "looks like a line break in some programs, but ends no line and no comment"
                               : "can hide text in a terminal";
      found.push_back({span,
                       "hidden-text",
                       fmt::format("a hidden character ({}) {}", name, effect),
                       {"remove it"},
                       Severity::Warning});
    }
  }
  return found;
}

void explain_notation(Diagnostic& error, const Source& source) {
  constexpr std::array codes = {"syntax", "type", "assignment", "unknown-name"};
  if (error.severity != Severity::Error || !contains(codes, error.code)) return;
  const Tokens tokens = tokens_of_line(source, error.span.line);
  const int error_end =
      error.span.end_line > error.span.line ? std::numeric_limits<int>::max() : error.span.end_column;
  for (std::size_t at = 0; at < tokens.size() && tokens[at].span.column <= error_end; ++at) {
    const std::optional<Notation> found = NotationFinder(tokens, at).find();
    if (!found) continue;
    const int end = tokens[std::min(at + found->count, tokens.size()) - 1].span.end_column;
    // The parser may notice only at the next token.
    const bool is_syntax = error.code == "syntax";
    const bool is_next = is_syntax && at + found->count < tokens.size() &&
                         tokens[at + found->count].span.column == error.span.column;
    if (end <= error.span.column && !is_next) continue;
    // Words that stand apart may be anything, and the parser may know better.
    if (!error.details.empty() && found->count == 2 && tokens[at].span.end_column != tokens[at + 1].span.column)
      return;
    if (!is_syntax) return error.details.push_back(found->advice);
    error.span.column = tokens[at].span.column;
    error.span.end_line = error.span.line;
    error.span.end_column = end;
    error.message = found->message;
    error.details = {found->advice};
    return;
  }
}

}  // namespace couplet::syntax
