#include "couplet/trusted/front/tokens.hpp"

#include <algorithm>
#include <map>

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"

#include "CoupletLexer.h"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;

bool is_ascii(const std::string& text) {
  return std::ranges::all_of(text, [](char byte) { return static_cast<signed char>(byte) >= 0; });
}

/// Text copied from a PDF may spell `fi` with a ligature, and `q1` with a subscript.
void canonicalize(Token& token) {
  const std::optional<std::string> name = canonical_name(token.text);
  if (!name) {
    token.type = Lexer::STRAY;
    return;
  }
  token.text = *name;
  Diagnostics ignored;
  if (is_ascii(*name)) token.type = tokenize(*name, ignored).front().type;
}

bool opens_declaration(const Tokens& tokens, std::size_t at) {
  const auto type = [&](std::size_t index) { return type_at(tokens, index); };
  const Token& token = tokens[at];
  if (token.type == Lexer::CLAIM || token.type == Lexer::IMPORT || token.type == Lexer::COROLLARY) return true;
  if (token.type < Lexer::TYPE || token.type > Lexer::COUPLING) return false;
  // Anything else is a reserved word used as a name, or the `fun` of a hint.
  if (at + 1 < tokens.size() && !is_name(tokens[at + 1]) && token.type != Lexer::ASSUME) return false;
  if (token.type == Lexer::FUN) return type(at + 2) != Lexer::ARROW && type(at + 2) != Lexer::IMPLIES;
  return type(at + 1) != Lexer::ASSIGN && type(at + 1) != Lexer::SAMPLE;
}

/// For each round bracket that opens, the place after the one that closes it.
std::map<std::size_t, std::size_t> ends_of_brackets(const Tokens& tokens) {
  std::map<std::size_t, std::size_t> ends;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].type == Lexer::OPEN) open.push_back(at);
    if (tokens[at].type != Lexer::CLOSE || open.empty()) continue;
    ends[open.back()] = at + 1;
    open.pop_back();
  }
  return ends;
}

/// Whether what comes before this place is complete, so that two names in a row cannot go on with it.
bool may_open_declaration(const Tokens& tokens, std::size_t at) {
  constexpr std::array<std::size_t, 12> last = {
      Lexer::NAME,       Lexer::INTEGER, Lexer::DECIMAL,      Lexer::PROJECTION,  Lexer::STRING, Lexer::TRUE_WORD,
      Lexer::FALSE_WORD, Lexer::CLOSE,   Lexer::CLOSE_SQUARE, Lexer::CLOSE_CURLY, Lexer::END,    Lexer::SEMICOLON};
  // A word such as `table` may be a name, or may still want one.
  return at == 0 || contains(last, tokens[at - 1].type) || (is_name(tokens[at - 1]) && tokens[at].span.column == 1);
}

/// Whether one of the arguments between two places is a distribution that could be no expression.
bool has_distribution(const Tokens& tokens, std::size_t first, std::size_t end) {
  int depth = 0;
  bool in_square_argument = false;
  for (std::size_t at = first; at < end; ++at) {
    const std::size_t type = tokens[at].type;
    const auto ahead = [&](std::size_t distance) { return type_at(tokens, at + distance); };
    if (at == first || (depth == 0 && tokens[at - 1].type == Lexer::COMMA)) {
      in_square_argument = type == Lexer::OPEN_SQUARE;
      const bool binds =
          contains(std::array{"each", "weighted"}, tokens[at].text) && at + 1 < end && is_name(tokens[at + 1]);
      if (binds || (type == Lexer::OPEN_CURLY && ahead(2) == Lexer::COMMA) ||
          (type == Lexer::TABLE && ahead(1) == Lexer::OPEN_CURLY && ahead(3) != Lexer::CLOSE_CURLY))
        return true;
    }
    if (type == Lexer::DOTS && depth == 1 && in_square_argument) return true;
    if (type == Lexer::OPEN || type == Lexer::OPEN_SQUARE || type == Lexer::OPEN_CURLY) ++depth;
    if (type == Lexer::CLOSE || type == Lexer::CLOSE_SQUARE || type == Lexer::CLOSE_CURLY) --depth;
  }
  return false;
}

/// These words are names, except where no earlier spec can have had them.
class NewWords {
 public:
  explicit NewWords(Tokens& tokens) : tokens_(tokens), ends_(ends_of_brackets(tokens)) {}

  void mark() {
    int squares = 0;
    for (at_ = 0; at_ < tokens_.size(); ++at_) {
      Token& token = tokens_[at_];
      mark_declaration(token);
      note_heading(token);
      mark_measure(token);
      mark_binder(token);
      // Inside a subscript, `:=` writes a cell of a value.
      if (token.type == Lexer::OPEN && squares == 0 && after_group(0) == Lexer::ASSIGN)
        token.type = Lexer::OPEN_TARGETS;
      squares = std::max(
          0, squares + (token.type == Lexer::OPEN_SQUARE ? 1 : 0) - (token.type == Lexer::CLOSE_SQUARE ? 1 : 0));
      binding_ = token.type == Lexer::FORALL || token.type == Lexer::EXISTS || (binding_ && is_name(token));
    }
  }

 private:
  // These count from the token at hand.
  [[nodiscard]] std::size_t ahead(std::size_t distance) const { return type_at(tokens_, at_ + distance); }
  [[nodiscard]] bool name_at(std::size_t distance) const {
    return at_ + distance < tokens_.size() && is_name(tokens_[at_ + distance]);
  }
  [[nodiscard]] bool is_in(std::size_t distance) const {
    return ahead(distance) == Lexer::IN || ahead(distance) == Lexer::ELEMENT;
  }
  [[nodiscard]] std::size_t after_group(std::size_t distance) const {
    const std::size_t index = at_ + distance;
    return type_at(tokens_, ends_.contains(index) ? ends_.at(index) : index + 1);
  }

  void mark_declaration(Token& token) const {
    if (token.text == "claim" && !binding_ && name_at(1) && ahead(2) == Lexer::COLON && name_at(3))
      token.type = Lexer::CLAIM;
    if (token.type == Lexer::NAME && !binding_ && name_at(1) && may_open_declaration(tokens_, at_)) {
      if (token.text == "claim" && ahead(2) == Lexer::OPEN) token.type = Lexer::CLAIM;
      if (token.text == "corollary" && (ahead(2) == Lexer::OPEN || ahead(2) == Lexer::COLON))
        token.type = Lexer::COROLLARY;
      if (token.text == "import") token.type = Lexer::IMPORT;
    }
    if (token.text == "import" && ahead(1) == Lexer::STRING) token.type = Lexer::IMPORT;
  }

  void note_heading(const Token& token) {
    const bool opens_heading = (token.type >= Lexer::TYPE && token.type <= Lexer::COUPLING) ||
                               token.type == Lexer::CLAIM || token.type == Lexer::COROLLARY ||
                               (token.type == Lexer::HAVE && after_group(2) == Lexer::COLON);
    std::size_t named = at_ + 1;
    while (token.type == Lexer::CONST && type_at(tokens_, named + 1) == Lexer::COMMA) named += 2;
    if (opens_heading && token.type != Lexer::ASSUME && ends_.contains(named + 1))
      heading_end_ = ends_.at(named + 1);
  }

  void mark_measure(Token& token) const {
    const bool declares =
        type_at(tokens_, at_ - 1) == Lexer::LEMMA || type_at(tokens_, at_ - 1) == Lexer::COROLLARY;
    const bool has_run = name_at(2) && (ahead(3) == Lexer::OPEN ? after_group(3) : ahead(3)) == Lexer::COLON;
    if ((token.text == "Pr" || token.text == "E") && ahead(1) == Lexer::OPEN_SQUARE && has_run)
      token.type = Lexer::MEASURE;
    if (token.text == "tv" && ahead(1) == Lexer::OPEN && has_run && ahead(3) == Lexer::OPEN && !declares)
      token.type = Lexer::DISTANCE;
    if (token.type == Lexer::NAME && token.text == "tv" && ends_.contains(at_ + 1) &&
        has_distribution(tokens_, at_ + 2, ends_.at(at_ + 1)))
      token.type = Lexer::VARIATION;
  }

  void mark_binder(Token& token) const {
    const bool sums_all = token.text == "sum" && ahead(3) == Lexer::COLON && at_ >= heading_end_;
    if (contains(std::array{"count", "sum", "product", "least", "array"}, token.text) && ahead(1) == Lexer::OPEN &&
        name_at(2) && (is_in(3) || sums_all))
      token.type = Lexer::SERIES;
    if ((token.text == "each" || token.text == "weighted") && !binding_ && name_at(1) && is_in(2))
      token.type = token.text == "each" ? Lexer::EACH : Lexer::WEIGHTED;
    if (token.text == "for" && !binding_ && name_at(1) && is_in(2) && ahead(3) == Lexer::OPEN_SQUARE)
      token.type = Lexer::FOR;
    if (token.text == "for" && !binding_ && name_at(3) && tokens_[at_ + 1].text == "each" &&
        tokens_[at_ + 2].text == "output")
      token.type = Lexer::FOR_EACH;
    if (token.type == Lexer::AT_MOST && ahead(1) == Lexer::FUN && !opens_declaration(tokens_, at_ + 1))
      token.type = Lexer::BOUNDED_BY;
    if (token.text == "chance" && ahead(1) == Lexer::OPEN && after_group(2) == Lexer::SAMPLE)
      token.type = Lexer::CHANCE;
  }

  Tokens& tokens_;
  std::map<std::size_t, std::size_t> ends_;
  std::size_t at_ = 0;
  /// Whether the names at hand are those that a quantifier binds.
  bool binding_ = false;
  /// Until the parameters of a declaration, or of a `have`, have ended.
  std::size_t heading_end_ = 0;
};

}  // namespace

bool is_name(const Token& token) {
  return token.type == Lexer::NAME || (token.type >= Lexer::WHERE && token.type <= Lexer::ARRAY);
}

Tokens tokenize(const std::string& text, Diagnostics& diagnostics) {
  antlr4::ANTLRInputStream input(text);
  Lexer lexer(&input);
  lexer.removeErrorListeners();
  Tokens tokens;
  Span comment;
  for (auto next = lexer.nextToken(); next->getType() != antlr4::Token::EOF; next = lexer.nextToken()) {
    const int line = static_cast<int>(next->getLine());
    const int column = static_cast<int>(next->getCharPositionInLine()) + 1;
    const int length = static_cast<int>(next->getStopIndex() - next->getStartIndex()) + 1;
    Token token = {next->getType(), next->getText(), {line, column, line, column + length}};
    if (token.type == Lexer::OPEN_COMMENT) {
      comment = token.span;
      continue;
    }
    if (token.type == Lexer::NAME && !is_ascii(token.text)) canonicalize(token);
    if (token.type == Lexer::IF && !tokens.empty() && tokens.back().type == Lexer::ELSE &&
        tokens.back().span.line == line) {
      token.type = Lexer::CHAINED_IF;
    }
    if (token.type >= Lexer::PROJECTION && token.type <= Lexer::INTEGER &&
        replaced(token.text, ".", "").size() > limits::number_digits) {
      diagnostics.push_back(
          {token.span, "limit",
           fmt::format("this number is longer than the limit of {} digits", limits::number_digits)});
    }
    tokens.push_back(std::move(token));
  }
  if (!lexer.modeStack.empty())
    diagnostics.push_back({comment, "syntax", "this comment is never closed: `*)` is missing"});
  NewWords(tokens).mark();
  return tokens;
}

std::vector<Tokens> split_declarations(const Tokens& tokens) {
  std::vector<Tokens> declarations;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (at == 0 || opens_declaration(tokens, at)) declarations.emplace_back();
    declarations.back().push_back(tokens[at]);
  }
  return declarations;
}

}  // namespace couplet::syntax
